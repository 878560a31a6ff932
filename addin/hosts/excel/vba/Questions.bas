' Writes a call from a cell as exact text, which questions.py reads.
Option Explicit
Option Private Module

Private Const LONGEST_QUESTION As Long = 500
' 2 ^ 40. VBA prints 15 digits of a number, so one with a fraction is written as three whole numbers.
Private Const PART As Double = 1099511627776#

' Gives "" for a call that has no such text, as one with a range has not. The arguments start at sent(1).
Public Function QuestionText(ByVal callerCell As String, ByVal functionName As String, sent() As Variant) As String
    Dim question As String, piece As String, i As Long
    If Not IsOneField(callerCell) Then Exit Function
    question = callerCell & vbTab & functionName & vbTab
    For i = 1 To UBound(sent)
        piece = ArgumentText(sent(i))
        If piece = "" Then Exit Function
        question = question & piece & vbTab
    Next i
    If Len(question) <= LONGEST_QUESTION Then QuestionText = question
End Function

Private Function ArgumentText(argument As Variant) As String
    Select Case VarType(argument)
        Case vbDouble
            ArgumentText = NumberText(argument)
        Case vbString
            If IsOneField(argument) Then ArgumentText = "s" & argument
        Case vbEmpty
            ArgumentText = "b"
        Case vbBoolean
            If argument Then ArgumentText = "t" Else ArgumentText = "f"
        Case vbError
            ArgumentText = "e" & CLng(argument)
    End Select
End Function

Private Function IsOneField(ByVal content As String) As Boolean
    IsOneField = InStr(content, vbTab) = 0 And InStr(content, vbLf) = 0
End Function

' No step rounds, and Str$ is the same in every locale.
Private Function NumberText(ByVal amount As Double) As String
    Dim high As Double, low As Double
    If Abs(amount) >= PART Then Exit Function
    high = (amount - Fix(amount)) * PART
    low = (high - Fix(high)) * PART
    If high = 0 Then
        NumberText = "n" & Str$(amount)
    ElseIf low = Fix(low) Then
        NumberText = "n" & Str$(Fix(amount)) & " " & Str$(Fix(high)) & " " & Str$(low)
    End If
End Function
