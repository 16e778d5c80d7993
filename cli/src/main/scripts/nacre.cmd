@echo off
rem Runs the Nacre that is installed beside this script.
setlocal
set "NACRE_JAVA=java"
if defined JAVA_HOME set "NACRE_JAVA=%JAVA_HOME%\bin\java.exe"
"%NACRE_JAVA%" -fullversion >nul 2>&1
if errorlevel 1 (
  echo nacre: cannot find Java. Install Java 17 or later, or set JAVA_HOME. 1>&2
  exit /b 127
)
for %%H in ("%~dp0..") do set "NACRE_HOME=%%~fH"
pushd "%NACRE_HOME%\lib"
for %%J in (nacre-cli-*.jar) do set "NACRE_JAR=%NACRE_HOME%\lib\%%J"
popd
"%NACRE_JAVA%" -XX:+UseSerialGC -XX:-UsePerfData -Xshare:auto -Xlog:disable -Dsun.misc.unsafe.memory.access=allow %NACRE_JAVA_OPTS% "-Dnacre.home=%NACRE_HOME%" -jar "%NACRE_JAR%" %*
exit /b %ERRORLEVEL%
