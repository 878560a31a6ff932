' Keeps the one Python process, and starts another if it dies.
Option Explicit
Option Private Module

' After a failed start, cells fail at once for this long, and do not each wait for Python.
Private Const RETRY_SECONDS As Long = 30
' A start that takes this long to fail has frozen Excel, and is not tried again until the user asks.
Private Const SLOW_SECONDS As Long = 10
' Nor is a Python that dies twice within this time, or twice in one call.
Private Const DEATHS_APART_SECONDS As Long = 600

Private server As Object
Private failure As String
Private isRetryable As Boolean, isStopped As Boolean, wasStartRefused As Boolean
Private retryAt As Date, diedAt As Date
Private lost As Long

' Why the latest request returned False.
Public Function ConnectionFailure() As String
    ConnectionFailure = failure & "; run 'curvecore doctor', or Doctor.cmd"
    If isStopped Then ConnectionFailure = ConnectionFailure & ", and then press Recalculate on the Curves tab"
End Function

' Whether the latest request that failed may succeed later. One that Python raised an error for will not.
Public Function MayRetry() As Boolean
    MayRetry = isRetryable
End Function

' Whether Python is running, or only failed to start because the moment was a busy one.
Public Function IsWithinReach() As Boolean
    IsWithinReach = (wasStartRefused And Not isStopped) Or Not server Is Nothing
End Function

' Ends the command, so that a new server has a new COM class: a dead one's may still be registered.
Public Function ServersLost() As Long
    ServersLost = lost
End Function

Public Sub AllowRestart()
    retryAt = 0
    diedAt = 0
    isStopped = False
End Sub

' Calls a worksheet function or a command. The question is that of QuestionText, or "".
Public Function Ask(ByVal procedure As String, args As Variant, ByVal question As String, result As Variant) As Boolean
    Dim errorNumber As Long, deaths As Long
    isRetryable = True
    Do While Connected()
        errorNumber = ErrorFrom(procedure, args, question, result)
        If Not MeansDeath(errorNumber) Then
            Ask = errorNumber = 0
            isRetryable = MeansBusy(errorNumber)
            If Not isRetryable Then ForgetUses
            If errorNumber = 0 Then KeepAnswers result
            Exit Function
        End If
        Disconnect
        deaths = deaths + 1
        isStopped = deaths > 1 Or Now < DateAdd("s", DEATHS_APART_SECONDS, diedAt)
        diedAt = Now
        If isStopped Then failure = "Python stopped twice, the second time in " & procedure
    Loop
End Function

' The server is unavailable or has died, the call failed on its way, or the object has disconnected.
Private Function MeansDeath(ByVal errorNumber As Long) As Boolean
    Select Case errorNumber
        Case 462, &H800706BA, &H800706BE, &H800706BF, &H80010108, &H80010007, &H80010012, &H800401FD
            MeansDeath = True
    End Select
End Function

' COM refused the call, as it does inside a feed control's event; or the user pressed Esc.
Private Function MeansBusy(ByVal errorNumber As Long) As Boolean
    Select Case errorNumber
        Case &H8001010D, &H80010001, &H80010005, &H8001010A, ESCAPE_PRESSED
            MeansBusy = True
    End Select
End Function

Private Function Connected() As Boolean
    Dim began As Date, started As Object, errorNumber As Long, message As String
    On Error GoTo failed
    If server Is Nothing Then
        began = Now
        If isStopped Or began < retryAt Then Exit Function
        Set started = XLPy()
        Set server = started.CallUDF("addin.hosts.excel.gateway", "connect", Array())
        wasStartRefused = False
    End If
    Connected = True
    Exit Function
failed:
    errorNumber = Err.Number
    message = Err.Description
    If errorNumber = ESCAPE_PRESSED Then wasEscaped = True
    wasStartRefused = MeansBusy(errorNumber) Or MeansBusy(ComCode(message))
    failure = "Python did not start (" & WindowsReason(message) & ")"
    isStopped = Now >= DateAdd("s", SLOW_SECONDS, began)
    retryAt = DateAdd("s", IIf(wasStartRefused, 1, RETRY_SECONDS), Now)
    If started Is Nothing Then lost = lost + 1 Else Disconnect
End Function

' Zero if Python answered. The call is to the default member of gateway.py's object. Brackets send a copy, which
' COM need not carry back.
Private Function ErrorFrom(procedure As String, args As Variant, question As String, result As Variant) As Long
    On Error GoTo failed
    result = server((procedure), (args), (question), NewsForPython())
    Exit Function
failed:
    ErrorFrom = Err.Number
    If Err.Number = ESCAPE_PRESSED Then wasEscaped = True
    failure = "Python did not answer (" & LastLine(Err.Description) & ")"
End Function

Private Sub Disconnect()
    On Error Resume Next
    Set server = Nothing
    ForgetAnswers
    KillPy
    lost = lost + 1
End Sub

' A traceback ends with its exception.
Private Function LastLine(ByVal message As String) As String
    Dim piece As Variant
    For Each piece In Split(Replace(message, vbCr, vbLf), vbLf)
        If Trim$(piece) <> "" Then LastLine = Trim$(piece)
    Next piece
End Function

' Where COM refused to start the server, the DLL's message ends with the code.
Private Function ComCode(ByVal message As String) As Long
    Dim at As Long
    at = InStr(message, ", hr = ")
    If at > 0 Then ComCode = Val(Mid$(message, at + 7))
End Function

' The DLL gives its own words, then Windows' reason on a second line, and then the command.
Private Function WindowsReason(ByVal message As String) As String
    message = Split(message & "Command:", "Command:")(0)
    WindowsReason = Trim$(Replace(Replace(message, vbCr, ""), vbLf, " "))
End Function
