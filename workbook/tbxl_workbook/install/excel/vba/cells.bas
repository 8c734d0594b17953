Option Explicit
Option Private Module

' Reads a function's arguments and sends their values to Python. A Range never crosses: each
' question about it would be a call back into Excel. "dated" has a D for an argument that
' takes dates.
Public Function TbxlCall(ByVal functionName As String, ByVal argumentNames As String, _
        ByVal dated As String, given As Variant) As Variant
    Dim sent() As Variant, i As Long, lastRow As Long
    On Error GoTo Failed
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            ' Value2 would give the first area and drop the others.
            If given(i).Areas.Count > 1 Then
                TbxlCall = Refusal(Split(argumentNames, " ")(i) & _
                    ": give one block of cells, not several.")
                Exit Function
            End If
        ElseIf IsMissing(given(i)) Then
            given(i) = Empty
        End If
    Next i

    ReDim sent(0 To UBound(given) + 2)
    sent(0) = functionName
    sent(1) = CallerUses1904()
    lastRow = LastRowNeeded(given)
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            If Mid$(dated, i + 1, 1) = "D" Then
                sent(i + 2) = WithDates(Trimmed(given(i), lastRow))
            Else
                sent(i + 2) = Trimmed(given(i), lastRow).Value2
            End If
            ' Excel calls again when it has calculated them, so Python need not work twice.
            If HasUncalculated(Trimmed(given(i), lastRow), sent(i + 2)) Then
                TbxlCall = Refusal("Excel has not calculated this formula's cells yet. Press F9.")
                Exit Function
            End If
        Else
            sent(i + 2) = given(i)
        End If
    Next i
    TbxlCall = AskPython(sent)
    Exit Function
Failed:
    TbxlCall = Refusal("The call failed. Press Ctrl+Alt+F9; if this stays, run tbxl doctor. " & _
        Err.Description)
End Function

' A formula that is still due comes as Empty, which no calculated one gives.
Private Function HasUncalculated(ByVal block As Range, values As Variant) As Boolean
    Dim hasAny As Variant, formulas As Variant, r As Long, c As Long
    hasAny = block.HasFormula
    If IsNull(hasAny) Then hasAny = True
    If Not hasAny Then Exit Function
    If Not IsArray(values) Then
        HasUncalculated = IsEmpty(values)
        Exit Function
    End If
    For c = 1 To UBound(values, 2)
        For r = 1 To UBound(values, 1)
            If IsEmpty(values(r, c)) Then
                If IsEmpty(formulas) Then formulas = block.Formula
                HasUncalculated = (Left$(formulas(r, c), 1) = "=")
                If HasUncalculated Then Exit Function
            End If
        Next r
    Next c
End Function

Private Function CallerUses1904() As Boolean
    ' A macro has no calling cell.
    On Error Resume Next
    CallerUses1904 = Application.Caller.Worksheet.Parent.Date1904
End Function

' Only a range that runs to the foot of the sheet, as B:B does, is cut. All are cut at one row,
' and stay longer than every other argument, so lengths that differed still differ.
Private Function LastRowNeeded(given As Variant) As Long
    Dim i As Long, lowestTop As Long, lastUsed As Long, longest As Double, used As Range
    For i = 0 To UBound(given)
        If ReachesFoot(given(i)) Then
            Set used = given(i).Worksheet.UsedRange
            lastUsed = Larger(lastUsed, used.Row + used.Rows.Count - 1)
            lowestTop = Larger(lowestTop, given(i).Row)
        End If
    Next i
    If lowestTop = 0 Then Exit Function
    longest = 1
    For i = 0 To UBound(given)
        If Not ReachesFoot(given(i)) Then longest = Larger(longest, CellCount(given(i)))
    Next i
    If longest > 1048576 Then longest = 1048576
    LastRowNeeded = Larger(lastUsed, lowestTop + longest)
End Function

Private Function ReachesFoot(given As Variant) As Boolean
    If IsObject(given) Then
        ReachesFoot = (given.Row + given.Rows.Count - 1 = given.Worksheet.Rows.Count)
    End If
End Function

Private Function CellCount(given As Variant) As Double
    Dim element As Variant, total As Double
    If IsObject(given) Then
        total = CDbl(given.Rows.Count) * given.Columns.Count
    ElseIf IsArray(given) Then
        For Each element In given
            total = total + 1
        Next element
    End If
    CellCount = total
End Function

Private Function Larger(ByVal one As Double, ByVal other As Double) As Double
    If one > other Then Larger = one Else Larger = other
End Function

Private Function Trimmed(ByVal block As Range, ByVal lastRow As Long) As Range
    If ReachesFoot(block) And lastRow < block.Worksheet.Rows.Count Then
        Set Trimmed = block.Resize(lastRow - block.Row + 1)
    Else
        Set Trimmed = block
    End If
End Function

' Value gives true dates in either date system, but rounds a cell in currency format.
Private Function WithDates(ByVal block As Range) As Variant
    Dim shown As Variant, exact As Variant, r As Long, c As Long
    ' A number past the year 9999 in a date's format, such as 20240315, makes Value overflow.
    On Error Resume Next
    shown = block.Value
    If Err.Number <> 0 Then shown = block.Value2
    On Error GoTo 0
    If IsArray(shown) Then
        For c = 1 To UBound(shown, 2)
            For r = 1 To UBound(shown, 1)
                If VarType(shown(r, c)) = vbCurrency Then
                    If IsEmpty(exact) Then exact = block.Value2
                    shown(r, c) = exact(r, c)
                End If
            Next r
        Next c
    ElseIf VarType(shown) = vbCurrency Then
        shown = block.Value2
    End If
    WithDates = shown
End Function
