Option Explicit

Private WithEvents watched As Application
' The names of workbooks that could not be repaired as they opened, each between bars, once for each try left.
Private unrepaired As String

' Public, since VBA forgets its variables if the user ends a macro.
Public Sub WatchWorkbooks()
    If watched Is Nothing Then Set watched = Application
End Sub

Private Sub Workbook_Open()
    Dim book As Workbook
    WatchWorkbooks
    HelpRegistered
    For Each book In Application.Workbooks
        watched_WorkbookOpen book
    Next book
End Sub

Private Sub watched_WorkbookOpen(ByVal Wb As Workbook)
    If Not RepairWorkbook(Wb) Then unrepaired = unrepaired & Replace("|?||?||?|", "?", Wb.Name)
End Sub

Private Sub watched_WorkbookActivate(ByVal Wb As Workbook)
    HelpRegistered
    If InStr(unrepaired, "|" & Wb.Name & "|") = 0 Then Exit Sub
    unrepaired = Replace(unrepaired, "|" & Wb.Name & "|", "", 1, 1)
    If RepairWorkbook(Wb) Then unrepaired = Replace(unrepaired, "|" & Wb.Name & "|", "")
End Sub

Private Sub watched_AfterCalculate()
    ForgetAnswers
    ScheduleRecovery
End Sub
