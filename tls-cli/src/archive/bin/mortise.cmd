@echo off
rem Runs the mortise command from the jars in ..\lib. It reads JAVA_HOME and MORTISE_JAVA_OPTS.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" -Xlog:disable -Xlog:all=warning:stderr --enable-native-access=ALL-UNNAMED %MORTISE_JAVA_OPTS% -cp "%~dp0..\lib\*" org.mortisetls.cli.Mortise %*
exit /b %ERRORLEVEL%
