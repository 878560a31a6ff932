' Turns a worksheet function's arguments into plain values, and sends them to Python.
Option Explicit
Option Private Module

' A larger range, such as a whole column, is cut at the end of the sheet's used part.
Private Const LARGE_RANGE As Long = ${large_range}

Private callsMade As Double

Public Function CallCount() As Double
    CallCount = callsMade
End Function

' The count is zero again if the user has ended a macro, when VBA also stops watching workbooks.
Private Sub CountCall()
    If callsMade = 0 Then ThisWorkbook.WatchWorkbooks
    callsMade = callsMade + 1
End Sub

Public Function Forward(ByVal functionName As String, ByVal failsAsText As Boolean, _
        ByVal isRepeatable As Boolean, args As Variant) As Variant
    Dim sent() As Variant, result As Variant, i As Long, question As String, isAnswered As Boolean
    Dim cell As Range, callerCell As String, firstArgumentCell As String, objection As String

    CountCall
    If TypeName(Application.Caller) = "Range" Then
        Set cell = Application.Caller
        callerCell = AddressText(cell)
        If cell.Worksheet.Parent.Date1904 Then objection = "1904"
    End If

    ReDim sent(0 To UBound(args) + 1)
    For i = 0 To UBound(args)
        If TypeName(args(i)) = "Range" Then
            If args(i).Areas.Count > 1 Then objection = "areas"
            If args(i).Worksheet.Parent.Date1904 Then objection = "1904"
            sent(i + 1) = Trimmed(args(i)).Value2
            If IsEmpty(sent(i + 1)) And Not cell Is Nothing Then
                ' A formula with no value has yet to be calculated, and Excel will call again once it is.
                If args(i).Cells(1, 1).HasFormula Then
                    Forward = CVErr(xlErrNA)
                    Exit Function
                End If
            End If
            If i = 0 And IsError(sent(1)) Then firstArgumentCell = AddressText(args(0))
        ElseIf Not IsMissing(args(i)) Then
            sent(i + 1) = args(i)
        End If
    Next i
    sent(0) = Array(callerCell, firstArgumentCell, objection)

    If isRepeatable And callerCell <> "" And objection = "" Then question = QuestionText(callerCell, functionName, sent)
    isAnswered = Recalled(question, result)
    If Not isAnswered Then isAnswered = Ask(functionName, sent, question, result)
    If isAnswered Then
        MakeErrorValues result
        Forward = result
        If functionName = "CURVE_BUILD" And Not cell Is Nothing Then
            If IsBlank(sent(${date_argument})) Then RememberUndated cell
        End If
    Else
        If MayRetry() And Not cell Is Nothing Then RememberFailed cell
        If failsAsText Then Forward = ${handle_error} & " " & ConnectionFailure() Else Forward = CVErr(xlErrValue)
    End If
End Function

' For the slow functions, which the wizard would run at every key. It disables the toolbars, but so may Excel
' while it opens a workbook, so the sheet is calculated again afterwards.
Public Function WaitsForWizard() As Boolean
    On Error GoTo unknown
    If TypeName(Application.Caller) <> "Range" Then Exit Function
    WaitsForWizard = Not Application.CommandBars("Standard").Controls(1).Enabled
    If WaitsForWizard Then
        CountCall
        RememberFailed Application.Caller
    End If
unknown:
End Function

Private Function IsBlank(argument As Variant) As Boolean
    IsBlank = IsEmpty(argument)
    If VarType(argument) = vbString Then IsBlank = Trim$(argument) = ""
End Function

' Python cannot send an error value, so it sends the error's number. Nothing else is a Long.
Private Sub MakeErrorValues(result As Variant)
    Dim r As Long, c As Long
    If Not IsArray(result) Then
        If VarType(result) = vbLong Then result = CVErr(result)
    Else
        For c = 0 To UBound(result, 2)
            For r = 0 To UBound(result, 1)
                If VarType(result(r, c)) = vbLong Then result(r, c) = CVErr(result(r, c))
            Next r
        Next c
    End If
End Sub

Private Function AddressText(ByVal block As Range) As String
    With block.Worksheet
        AddressText = "[" & .Parent.Name & "]" & .Name & "!" & block.Cells(1, 1).Address(False, False)
    End With
End Function

' The top left corner stays, so that row numbers in messages still count from it.
Private Function Trimmed(ByVal block As Range) As Range
    Dim rowCount As Long, columnCount As Long
    Set Trimmed = block
    If block.CountLarge <= LARGE_RANGE Then Exit Function
    With block.Worksheet.UsedRange
        rowCount = Clamped(.Row + .Rows.Count - block.Row, block.Rows.Count)
        columnCount = Clamped(.Column + .Columns.Count - block.Column, block.Columns.Count)
    End With
    Set Trimmed = block.Cells(1, 1).Resize(rowCount, columnCount)
End Function

Private Function Clamped(ByVal wanted As Long, ByVal most As Long) As Long
    Clamped = wanted
    If wanted > most Then Clamped = most
    If wanted < 1 Then Clamped = 1
End Function
