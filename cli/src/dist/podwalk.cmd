@echo off
rem Runs Podwalk from the archive that this file is part of. JAVA_OPTS and JAVA_HOME are honoured.
setlocal DisableDelayedExpansion
set "PODWALK_JAVA=java"
if defined JAVA_HOME set "PODWALK_JAVA=%JAVA_HOME%\bin\java"
for %%J in ("%~dp0..\lib\cli-*.jar") do set "PODWALK_JAR=%%~fJ"
rem The JVM's own log would go to standard output, among the results.
"%PODWALK_JAVA%" -Xlog:disable %JAVA_OPTS% -jar "%PODWALK_JAR%" %*
exit /b %ERRORLEVEL%
