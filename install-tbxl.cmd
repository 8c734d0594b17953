@echo off
rem Double-click this file to install or upgrade tbxl. See docs/setup.md.
setlocal
title tbxl set-up
set status=1
if exist "%~dp0python\python.exe" goto bundled
rem Unlike cd, this reaches a network folder too.
pushd "%~dp0"
if not exist scripts\set_up.py goto not_extracted

echo Looking for Python. If Windows has to download it, this takes a few minutes.
set python=py -3
call %python% -V >nul 2>nul
if not errorlevel 1 goto set_up
set python=python
call %python% -V >nul 2>nul
if not errorlevel 1 goto set_up
echo Python was not found. Install it from python.org, then double-click this file again.
goto wait

:not_extracted
echo The rest of tbxl is not beside this file. If you opened a ZIP file, right-click it,
echo choose Extract All, and double-click this file in the new folder.
goto wait

:bundled
rem The add-in records this path. After pushd it would have a drive letter that does not last.
"%~dp0python\python.exe" -m tbxl_workbook.install
set status=%errorlevel%
goto wait

:set_up
call %python% scripts\set_up.py
set status=%errorlevel%

:wait
popd 2>nul
echo.
pause
exit /b %status%
