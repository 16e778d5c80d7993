<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>windows-x64</id>
  <formats>
    <format>zip</format>
  </formats>
  <baseDirectory>nacre-${project.version}</baseDirectory>
  <componentDescriptors>
    <componentDescriptor>common.xml</componentDescriptor>
  </componentDescriptors>
  <fileSets>
    <fileSet>
      <directory>target/javafx-${javafx.version}/win</directory>
      <outputDirectory>lib</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
