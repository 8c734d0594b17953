Option Explicit

' Each function here hands its arguments to the tbxl add-in, which does the work.

Private Const NOT_OPEN As Long = 9
Private Const TOO_MANY_ARGUMENTS As Long = 450
Private Const CANNOT_RUN As Long = 1004
Private Const REINSTALL As String = _
    "close Excel, run tbxl install excel or the set-up file, then open this file again."

Private Function TbxlMacro(ByVal functionName As String) As String
    ' Fails if the add-in is not loaded. Application.Run alone would look for it on the disk.
    TbxlMacro = "'" & Workbooks("{addin}").Name & "'!" & functionName
End Function

Private Function TbxlRemedy(ByVal errorNumber As Long, ByVal reason As String) As String
    Select Case errorNumber
    Case NOT_OPEN
        TbxlRemedy = "#TBXL! The tbxl add-in is absent: " & REINSTALL
    Case CANNOT_RUN, TOO_MANY_ARGUMENTS
        TbxlRemedy = "#TBXL! The tbxl add-in is older than this workbook, or disabled. " & _
            "Get the newest tbxl, " & REINSTALL
    Case Else
        TbxlRemedy = Left$("#TBXL! Excel could not pass this call to the add-in. " & _
            "Run tbxl doctor. Error " & errorNumber & ": " & reason, 254)
    End Select
End Function
