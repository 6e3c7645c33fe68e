@echo off
rem Opens DrugControl's page. It works for as long as this window stays open.
title DrugControl
if not exist "%~dp0app\drugcontrol.exe" (
  echo Unpack the download first: right-click it, choose "Extract All", and open this from the new folder.
  pause
  exit /b 2
)
"%~dp0app\drugcontrol.exe" serve %*
if errorlevel 1 pause
