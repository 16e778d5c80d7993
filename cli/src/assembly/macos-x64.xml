<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>macos-x64</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>nacre-${project.version}</baseDirectory>
  <componentDescriptors>
    <componentDescriptor>common.xml</componentDescriptor>
  </componentDescriptors>
  <fileSets>
    <fileSet>
      <directory>target/javafx-${javafx.version}/mac</directory>
      <outputDirectory>lib</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
