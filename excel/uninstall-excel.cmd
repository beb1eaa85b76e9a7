@echo off
rem Double-click this file to undo install-excel.cmd. Python itself and your workbooks stay.
setlocal EnableExtensions DisableDelayedExpansion
title Remove bfcore from Excel
if not defined LOCALAPPDATA exit /b 1
set "ADDIN=%APPDATA%\Microsoft\Excel\XLSTART\bfcore.xlam"
set "BF_ENV=%LOCALAPPDATA%\bfcore\env"

"%BF_ENV%\Scripts\python.exe" -P -m bfcore_bridges uninstall excel >nul 2>&1
rem That Python may be broken, which must not keep the add-in in Excel.
if exist "%ADDIN%" del "%ADDIN%"
if exist "%ADDIN%" goto failed
if exist "%BF_ENV%" rmdir /s /q "%BF_ENV%"
if exist "%BF_ENV%" goto failed
echo bfcore is removed from Excel.
pause
exit /b 0

:failed
echo Close every Excel window, and double-click this file again.
pause
exit /b 1
