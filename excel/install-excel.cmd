@echo off
rem Double-click this file to add bfcore to Excel. It needs no administrator rights.
rem Paths may hold spaces, brackets and ampersands, so each is quoted and none is in a block.
setlocal EnableExtensions DisableDelayedExpansion
title Install bfcore for Excel
set "SOURCE=%~dp0.."
set "BF_HOME=%LOCALAPPDATA%\bfcore"
set "BF_PYTHON=%BF_HOME%\env\Scripts\python.exe"
set "BF_URL=https://www.python.org/ftp/python/3.13.7/python-3.13.7-amd64.exe"
set "BF_SETUP=%BF_HOME%\python-setup.exe"
set "OWN_PYTHON=%LOCALAPPDATA%\Programs\Python\Python313\python.exe"
set "PYTHONHOME="
set "PYTHONPATH="
rem A Python from the Microsoft Store hides the files that it writes from Excel.
set "SUITS=import sys, struct; sys.exit(sys.version_info < (3, 11) or struct.calcsize('P') < 8 or 'WindowsApps' in sys.base_prefix)"

set "PROBLEM=Extract the whole bfcore folder from its zip file, and double-click this file there."
if not exist "%SOURCE%\pyproject.toml" goto failed

set "PROBLEM=Excel is running. Close it, or sign out and in if it has no window, and double-click this file again."
tasklist /fi "imagename eq excel.exe" /fi "username eq %USERNAME%" 2>nul | find /i "excel.exe" >nul
if not errorlevel 1 goto failed

echo Step 1 of 4: finding Python.
if not exist "%BF_HOME%" mkdir "%BF_HOME%"
"%BF_PYTHON%" -m pip --version >nul 2>&1
if "%errorlevel%"=="0" goto install
set "CANDIDATE=%OWN_PYTHON%"
call :environment
if "%errorlevel%"=="0" goto install
set "CANDIDATE=py.exe"
call :environment
if "%errorlevel%"=="0" goto install
set "CANDIDATE=python.exe"
call :environment
if "%errorlevel%"=="0" goto install

echo Downloading Python from python.org, for your account only. This takes a few minutes.
set "PROBLEM=Python could not be downloaded, or its signature is wrong. Install Python 3.11 or later from python.org, and double-click this file again."
powershell -NoProfile -Command "$ErrorActionPreference = 'Stop'; $ProgressPreference = 'SilentlyContinue'; [Net.ServicePointManager]::SecurityProtocol = 'Tls12'; Invoke-WebRequest -UseBasicParsing -Uri $env:BF_URL -OutFile $env:BF_SETUP; $s = Get-AuthenticodeSignature -LiteralPath $env:BF_SETUP; if ($s.Status -ne 'Valid' -or $s.SignerCertificate.Subject -notlike 'CN=Python Software Foundation,*') { exit 1 }"
if not "%errorlevel%"=="0" goto failed
set "PROBLEM=Python could not be installed. Install Python 3.11 or later from python.org, and double-click this file again."
if not exist "%BF_SETUP%" goto failed
start "" /wait "%BF_SETUP%" /quiet InstallAllUsers=0 Include_launcher=0 InstallLauncherAllUsers=0 AssociateFiles=0 Shortcuts=0 Include_doc=0 Include_test=0
del "%BF_SETUP%"
set "CANDIDATE=%OWN_PYTHON%"
call :environment
if not "%errorlevel%"=="0" goto failed

:install
echo Step 2 of 4: installing bfcore and the packages that it needs.
set "PROBLEM=The packages could not be installed. The lines above say why: often it is the network or a proxy."
"%BF_PYTHON%" -m pip install --disable-pip-version-check --quiet "%SOURCE%"
if not "%errorlevel%"=="0" goto failed

echo Step 3 of 4: adding the functions to Excel.
set "PROBLEM=The lines above say what went wrong."
"%BF_PYTHON%" -P -m bfcore_bridges install excel
if not "%errorlevel%"=="0" goto failed

echo Step 4 of 4: checking a known answer.
"%BF_PYTHON%" -P -m bfcore_bridges doctor excel
if not "%errorlevel%"=="0" goto failed
rem A new name each time, as the user may have saved work in an earlier copy.
set "EXAMPLE=%BF_HOME%\example-%RANDOM%.xlsx"
"%BF_PYTHON%" -P -m bfcore_bridges example "%EXAMPLE%" >nul

echo.
echo bfcore is installed. The example workbook opens next: see that its Self-check sheet says PASS.
pause
if exist "%EXAMPLE%" start "" "%EXAMPLE%"
exit /b 0

:failed
echo.
echo bfcore was not installed.
echo %PROBLEM%
pause
exit /b 1

:environment
"%CANDIDATE%" -c "%SUITS%" >nul 2>&1
if not "%errorlevel%"=="0" exit /b 1
"%CANDIDATE%" -m venv --clear "%BF_HOME%\env"
exit /b %errorlevel%
