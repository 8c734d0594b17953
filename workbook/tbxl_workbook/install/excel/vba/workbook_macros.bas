Option Explicit

' Each function here hands its arguments to the tbxl add-in, which does the work.

Private Function TbxlMacro(ByVal functionName As String) As String
    ' Fails if the add-in is not loaded. Application.Run alone would look for it on the disk.
    TbxlMacro = "'" & Workbooks("{addin}").Name & "'!" & functionName
End Function

Private Function TbxlRemedy() As String
    TbxlRemedy = "#TBXL! The tbxl add-in is absent or out of date: close Excel, " & _
        "run tbxl install excel, then open this file again."
End Function
