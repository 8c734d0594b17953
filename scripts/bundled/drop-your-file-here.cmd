@echo off
rem Drop a survey or a filled template on this file, and its report appears beside it.
setlocal DisableDelayedExpansion
title tbxl
set "TBXL_PYTHON=%~dp0python\python.exe"
set "TBXL_FIRST=%~1"
setlocal EnableDelayedExpansion
rem Windows cuts a dropped name at an ampersand, but the whole of it is in this.
set "TBXL_LINE=!cmdcmdline!"
if exist "!TBXL_PYTHON!" goto run
echo The rest of tbxl is not beside this file. Right-click the ZIP file, and choose Extract All.
pause
exit 1

:run
"!TBXL_PYTHON!" -m tbxl_workbook.dropped
set status=!errorlevel!
rem 0 and 2 are tbxl's own, and it has waited already.
if not !status!==0 if not !status!==2 pause
rem Without /b, so that Windows does not run the rest of such a name as a command.
exit !status!
