<!-- VS Code installs a zip that has the extension in a folder of this name, if it ends in .vsix. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>vscode</id>
  <baseDirectory>extension</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>../editors/vscode</directory>
      <outputDirectory></outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
