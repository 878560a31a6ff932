' Calculates sheets again that Excel would leave as they are: those with a cell that could not reach Python, and
' after midnight those with a curve that has no date.
Option Explicit
Option Private Module

' After this many tries in a row, the next waits for a quiet minute.
Private Const MOST_TRIES As Long = 3

Private failedSheets As Collection, undatedSheets As Collection
Private undatedSince As Date, triedAt As Date
Private tries As Long, isScheduled As Boolean

Public Sub RememberFailed(ByVal cell As Range)
    If failedSheets Is Nothing Then Set failedSheets = New Collection
    AddOnce failedSheets, cell.Worksheet
End Sub

Public Sub RememberUndated(ByVal cell As Range)
    If undatedSheets Is Nothing Then
        Set undatedSheets = New Collection
        undatedSince = Date
    End If
    AddOnce undatedSheets, cell.Worksheet
End Sub

Public Sub ForgetFailures()
    Set failedSheets = Nothing
End Sub

Private Sub AddOnce(ByVal known As Collection, ByVal sheet As Worksheet)
    Dim key As String
    key = "[" & sheet.Parent.Name & "]" & sheet.Name
    On Error Resume Next
    known.Remove key ' that one may be of a workbook that has since been closed and opened again
    known.Add sheet, key
End Sub

' For the end of each calculation. A formula cannot schedule anything, and now may be no better a time to call.
Public Sub ScheduleRecovery()
    If failedSheets Is Nothing Or Now > DateAdd("n", 1, triedAt) Then tries = 0
    If isScheduled Or Not IsWithinReach() Then Exit Sub
    If IsNewDay() Or (tries < MOST_TRIES And Not failedSheets Is Nothing) Then
        On Error Resume Next
        Application.OnTime DateAdd("s", 1, Now), "'" & ThisWorkbook.Name & "'!RecoverSheets"
        isScheduled = Err.Number = 0
    End If
End Sub

Private Function IsNewDay() As Boolean
    If Not undatedSheets Is Nothing Then IsNewDay = Date <> undatedSince
End Function

' In manual mode the sheets are only marked, for the user's next calculation.
Public Sub RecoverSheets()
    isScheduled = False
    If Application.CutCopyMode <> 0 And Not IsNewDay() Then
        ScheduleRecovery ' a change of calculation mode would empty the clipboard
        Exit Sub
    End If
    tries = tries + 1
    triedAt = Now
    On Error Resume Next ' a workbook may have been closed
    HoldEscape xlDisabled
    HoldCalculation
    MarkAndForget failedSheets
    If IsNewDay() Then MarkAndForget undatedSheets
    RestoreSettings
End Sub

' It forgets first, since a sheet that is calculated at once adds itself again.
Private Sub MarkAndForget(known As Collection)
    Dim sheet As Variant, pending As Collection
    If known Is Nothing Then Exit Sub
    Set pending = known
    Set known = Nothing
    On Error Resume Next
    For Each sheet In pending
        MarkForCalculation sheet
    Next sheet
End Sub
