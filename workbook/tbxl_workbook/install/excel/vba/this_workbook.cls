Option Explicit

Private WithEvents host As Application
Private described As Boolean

' MacroOptions fails while no workbook is open, as when Excel starts: wait for the first.
Private Sub Workbook_Open()
    Set host = Application
    If Not Application.ActiveWorkbook Is Nothing Then DescribeOnce
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    DescribeOnce
End Sub

' Help is not worth an error dialog: the functions work without it.
Private Sub DescribeOnce()
    Dim inFront As Workbook, updating As Boolean
    If described Then Exit Sub
    described = True
    On Error Resume Next
    DescribeFunctions
    If Err.Number <> 0 Then
        ' "Cannot edit a macro on a hidden workbook": be an ordinary workbook for a moment.
        Set inFront = Application.ActiveWorkbook
        updating = Application.ScreenUpdating
        Application.ScreenUpdating = False
        ThisWorkbook.IsAddin = False
        DescribeFunctions
        ThisWorkbook.IsAddin = True
        inFront.Activate
        Application.ScreenUpdating = updating
    End If
    ThisWorkbook.Saved = True
End Sub
