' The ribbon's callbacks.
Option Explicit

Public Sub OnTemplate(control As IRibbonControl)
    Dim templatePath As Variant
    On Error GoTo refused
    If Asked("template_path", control.Tag, templatePath) Then RepairWorkbook Workbooks.Add(templatePath)
    Exit Sub
refused:
    Explain "The template could not be opened"
End Sub

Public Sub OnRecalculate(control As IRibbonControl)
    ThisWorkbook.WatchWorkbooks
    AllowRestart
    ForgetFailures
    ForgetAnswers
    If ActiveWorkbook Is Nothing Then Exit Sub
    RepairWorkbook ActiveWorkbook
    Application.CalculateFull
End Sub

Public Sub OnBuild(control As IRibbonControl)
    Dim quotes As Range
    On Error GoTo refused
    Set quotes = SelectedBlock("the quotes")
    If Not quotes Is Nothing Then WriteCurveSheet quotes
    Exit Sub
refused:
    Explain "The sheet could not be written"
End Sub

Public Sub OnRisk(control As IRibbonControl)
    Dim trades As Range, curve As Range
    On Error GoTo refused
    Set trades = SelectedBlock("the trades, with their headers")
    If trades Is Nothing Then Exit Sub
    Set curve = PickedCell("Select the cell that holds the curve, from CURVE_BUILD.")
    If Not curve Is Nothing Then WriteRiskSheet trades, curve
    Exit Sub
refused:
    Explain "The sheet could not be written"
End Sub

' One cell stands for the table around it.
Private Function SelectedBlock(ByVal what As String) As Range
    Dim block As Range
    If TypeName(Application.Selection) = "Range" Then
        Set block = Application.Selection
        If block.CountLarge = 1 Then Set block = block.CurrentRegion
        If block.Areas.Count = 1 And block.CountLarge > 1 Then
            Set SelectedBlock = block
            Exit Function
        End If
    End If
    MsgBox "First select one block of cells: " & what & ".", vbInformation, "curvecore"
End Function

Private Function PickedCell(ByVal prompt As String) As Range
    On Error Resume Next ' Cancel gives False, which is no range
    Set PickedCell = Application.InputBox(prompt, "curvecore", Type:=8).Cells(1, 1)
End Function

' Shows a function's result in a new workbook, so that nothing of the user's is overwritten.
Public Sub OnReport(control As IRibbonControl)
    Dim table As Variant
    On Error GoTo refused
    If Not Asked("report", control.Tag, table) Then Exit Sub
    With Workbooks.Add(xlWBATWorksheet)
        With .Worksheets(1).Range("A1").Resize(UBound(table, 1) + 1, UBound(table, 2) + 1)
            .NumberFormat = "@"
            .Value2 = table
            .Rows(1).Font.Bold = True
            .Columns.AutoFit
        End With
        .Saved = True
    End With
    Exit Sub
refused:
    Explain "The list could not be shown"
End Sub

Private Sub Explain(ByVal what As String)
    MsgBox what & ": " & Err.Description, vbExclamation, "curvecore"
End Sub

Private Function Asked(ByVal procedure As String, ByVal argument As String, result As Variant) As Boolean
    AllowRestart
    Asked = Ask(procedure, Array(argument), "", result)
    If Not Asked Then MsgBox ConnectionFailure(), vbExclamation, "curvecore"
End Function
