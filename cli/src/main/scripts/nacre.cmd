@echo off
rem Runs the Nacre that is installed beside this script.
setlocal EnableExtensions DisableDelayedExpansion

for %%H in ("%~dp0..") do set "nacre_home=%%~fH"
if not exist "%nacre_home%\lib\nacre-cli-*.jar" goto incomplete
pushd "%nacre_home%\lib"
for %%J in (nacre-cli-*.jar) do set "nacre_jar=%nacre_home%\lib\%%J"
popd

set "nacre_java=java.exe"
if defined JAVA_HOME set "nacre_java=%JAVA_HOME%\bin\java.exe"
set "nacre_java=%nacre_java:"=%"
rem No Java before 17 has this option.
"%nacre_java%" --enable-native-access=ALL-UNNAMED -version >nul 2>&1
if not "%ERRORLEVEL%"=="0" goto no_java

rem The program inherits the environment. A line is expanded before any of it runs.
set "nacre_home=" & set "nacre_jar=" & set "nacre_java=" & "%nacre_java%" -XX:+UseSerialGC -XX:-UsePerfData -Xshare:auto -Xlog:disable -Dsun.misc.unsafe.memory.access=allow -XX:+DisplayVMOutputToStderr %NACRE_JAVA_OPTS% "-Dnacre.home=%nacre_home%" -jar "%nacre_jar%" %*
exit /b %ERRORLEVEL%

:incomplete
>&2 echo nacre: "%nacre_home%\lib" is incomplete. Put the folder of nacre.cmd on PATH; do not copy or link it.
exit /b 127

:no_java
>&2 echo nacre: "%nacre_java%" is missing or too old. Install Java 17 or later, or set JAVA_HOME.
exit /b 127
