Option Explicit
Option Private Module

' xlwings's DLL starts its server in Python, starts it again if it dies, and ends it with Excel.
#If Win64 Then
Private Const DLL_NAME As String = "xlwings64-{version}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{version}.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
#Else
Private Const DLL_NAME As String = "xlwings32-{version}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{version}.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal activation As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal dllPath As LongPtr) As LongPtr
Private Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal capacity As Long, ByVal folder As LongPtr) As Long
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal folder As LongPtr) As Long

Private Const START_IF_NEEDED As Long = 1
Private Const FOLDER_CAPACITY As Long = 32767
Private Const RETRY_SECONDS As Long = 20
Private Const MOST_ATTEMPTS As Long = 5
Private Const SERVER_UNAVAILABLE As String = "-2147023174"
Private Const MODULE_NOT_FOUND As Long = 126
Private Const NOT_A_PROGRAM As Long = 193
Private Const REINSTALL As String = "Close Excel and run tbxl install excel, or the set-up file."
Private Const ASK_IT As String = "Show your IT staff 'What to allow' in tbxl's docs/setup.md."

Private dllLoaded As Boolean
Private restarts As Long
Private lastFailure As String
Private failedAt As Double

Public Function AskPython(ByVal sent As Variant) As Variant
    Dim server As Variant
    ' Or every cell of a sheet would wait in turn for a Python that cannot start.
    If lastFailure = "" Or Abs(Timer - failedAt) > RETRY_SECONDS Then
        lastFailure = Connect(server)
        failedAt = Timer
    End If
    If lastFailure = "" Then
        AskPython = server.CallUDF(AdapterModule(), "call", (sent))
    Else
        AskPython = Refusal(lastFailure)
    End If
End Function

' Sets the server, or returns why there is none.
Private Function Connect(server As Variant) As String
    Dim dllPath As String, home As String, earlier As String, status As Long
    If Not dllLoaded Then
        dllPath = DllFolder() & "\" & DLL_NAME
        dllLoaded = (LoadLibraryW(StrPtr(dllPath)) <> 0)
        If Not dllLoaded Then
            Connect = WhyNotLoaded(Err.LastDllError) & " Not loaded: " & dllPath
            Exit Function
        End If
    End If

    ' The DLL takes its command as ANSI text, but Python inherits the current folder in Unicode.
    earlier = Space$(FOLDER_CAPACITY)
    status = GetCurrentDirectoryW(FOLDER_CAPACITY, StrPtr(earlier))
    earlier = Left$(earlier, status)
    home = PythonFolder()
    If SetCurrentDirectoryW(StrPtr(home)) = 0 Then
        Connect = "Python has moved. " & REINSTALL & " Not found: " & home
        Exit Function
    End If
    On Error Resume Next
    status = StartOrJoin(server)
    If Err.Number <> 0 Then
        Connect = "Excel could not call xlwings's DLL. " & ASK_IT & " " & Err.Description
    ElseIf status <> 0 Then
        Connect = WhyNotStarted(server)
    End If
    status = SetCurrentDirectoryW(StrPtr(earlier))
End Function

' COM may still list a server that has died. The DLL gives a new command a new class.
Private Function StartOrJoin(server As Variant) As Long
    Dim attempt As Long, status As Long
    For attempt = 1 To MOST_ATTEMPTS
        status = XLPyDLLActivateAuto(server, PythonCommand() & " " & restarts, START_IF_NEEDED)
        If status = 0 Then Exit For
        If InStr(server, SERVER_UNAVAILABLE) = 0 Then Exit For
        restarts = restarts + 1
    Next attempt
    StartOrJoin = status
End Function

Private Function WhyNotLoaded(ByVal windowsError As Long) As String
    Select Case windowsError
    Case MODULE_NOT_FOUND
        WhyNotLoaded = "xlwings has changed or moved, or a virus scanner took it. " & REINSTALL
    Case NOT_A_PROGRAM
        WhyNotLoaded = "xlwings's DLL is damaged. Close Excel and install xlwings again."
    Case Else
        WhyNotLoaded = "Windows blocked xlwings's DLL (error " & windowsError & "). " & ASK_IT
    End Select
End Function

' The DLL tells its failures apart by their wording alone.
Private Function WhyNotStarted(ByVal said As String) As String
    If InStr(said, "Python process exited") > 0 Then
        WhyNotStarted = "Python stopped as it started. Run tbxl doctor, or the set-up file. " & _
            "Python's own error is in %TEMP%\{start_error}."
    ElseIf InStr(said, "Could not create Python process") > 0 Then
        WhyNotStarted = "Windows did not let Excel start Python. " & ASK_IT & " " & said
    Else
        WhyNotStarted = "Excel cannot reach Python. Run tbxl doctor, or the set-up file. " & said
    End If
End Function
