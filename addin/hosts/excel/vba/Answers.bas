' Answers that Python has sent ahead of the cells that will ask for them. They last for one calculation, so every
' calculation learns from Python whether its handles still stand.
Option Explicit
Option Private Module

Private Const MOST_ANSWERS As Long = ${most_questions}
' With events off, nothing says that a calculation has ended.
Private Const MOST_SECONDS As Long = 60

Private held As Collection, heldSince As Date
' The answers that cells took, of which Python has yet to be told: their questions, and Python's numbers for them.
Private usedTexts() As String, usedNumbers() As String, usedCount As Long
' Text is slow to send, so each question is sent once, with a gap for its handle, and after that by number.
Private knownForms() As String
' Whether the latest trip was finished. If not, Python's numbers may no longer be ours.
Private isInStep As Boolean

Public Function Recalled(ByVal question As String, result As Variant) As Boolean
    Dim entry As Variant
    If held Is Nothing Or question = "" Then Exit Function
    If Abs(Now - heldSince) * 86400 > MOST_SECONDS Or Date <> Int(heldSince) Then
        ForgetAnswers
    ElseIf usedCount < MOST_ANSWERS And IsHeld(question, entry) Then
        NoteUse question, entry(2)
        result = entry(1)
        Recalled = True
    ElseIf held.Count >= MOST_ANSWERS Then
        ForgetAnswers
    End If
End Function

' A Collection's keys ignore case, and more in some locales, so the question is kept beside its answer.
Private Function IsHeld(ByVal question As String, entry As Variant) As Boolean
    On Error GoTo absent
    entry = held.Item(question)
    IsHeld = StrComp(entry(0), question, vbBinaryCompare) = 0
    Exit Function
absent:
    If Err.Number = ESCAPE_PRESSED Then wasEscaped = True
End Function

Private Sub NoteUse(ByVal question As String, ByVal answerNumber As Long)
    If usedCount = 0 Then
        ResizeUsed 256
    ElseIf usedCount > UBound(usedTexts) Then
        ResizeUsed 2 * usedCount
    End If
    usedTexts(usedCount) = question
    usedNumbers(usedCount) = CStr(answerNumber)
    usedCount = usedCount + 1
End Sub

Private Sub ResizeUsed(ByVal room As Long)
    ReDim Preserve usedTexts(0 To room - 1)
    ReDim Preserve usedNumbers(0 To room - 1)
End Sub

Public Sub ForgetAnswers()
    Set held = Nothing
End Sub

Public Sub ForgetUses()
    usedCount = 0
End Sub

' What goes with a trip: the arguments of hear, in ahead.py.
Public Function NewsForPython() As Variant
    Dim used As String
    If usedCount > 0 Then
        ResizeUsed usedCount
        If isInStep Then used = Join(usedNumbers, vbLf) Else used = Join(usedTexts, vbLf)
    End If
    NewsForPython = Array(used, isInStep, held Is Nothing)
    isInStep = False
End Function

' Finishes a trip, and leaves the call's own result in reply. A table has two dimensions, so a reply with one is that
' result and then a batch of answers.
Public Sub KeepAnswers(reply As Variant)
    Dim own As Variant
    If held Is Nothing Then
        Set held = New Collection
        heldSince = Now
    End If
    If IsFlatArray(reply) Then
        KeepBatch reply
        own = reply(0)
        reply = own
    End If
    isInStep = True
End Sub

' The order is that of Batch, in ahead.py.
Private Sub KeepBatch(reply As Variant)
    Dim added As Variant, chosen As Variant, subject As String, firstForm As Long, firstAnswer As Long, i As Long
    subject = reply(1)
    firstForm = reply(2)
    added = Split(reply(3), vbLf)
    firstAnswer = reply(4)
    chosen = Split(reply(5), vbLf)
    If UBound(added) >= 0 Then ReDim Preserve knownForms(0 To firstForm + UBound(added))
    For i = 0 To UBound(added)
        knownForms(firstForm + i) = added(i)
    Next i
    For i = 0 To UBound(chosen)
        KeepOne Replace(knownForms(CLng(chosen(i))), vbTab & vbTab, vbTab & subject), reply(6 + i), firstAnswer + i
    Next i
End Sub

Private Sub KeepOne(ByVal question As String, ByVal answer As Variant, ByVal answerNumber As Long)
    On Error GoTo taken
    held.Add Array(question, answer, answerNumber), question
    Exit Sub
taken:
    If Err.Number = ESCAPE_PRESSED Then wasEscaped = True
End Sub

Private Function IsFlatArray(reply As Variant) As Boolean
    If Not IsArray(reply) Then Exit Function
    On Error GoTo flat
    IsFlatArray = UBound(reply, 2) < 0
    Exit Function
flat:
    If Err.Number = ESCAPE_PRESSED Then Err.Raise ESCAPE_PRESSED
    IsFlatArray = True
End Function
