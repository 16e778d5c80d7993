<!-- For the kind of machine that runs the build. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>distribution</id>
  <baseDirectory>nacre-${project.version}</baseDirectory>
  <componentDescriptors>
    <componentDescriptor>common.xml</componentDescriptor>
  </componentDescriptors>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>org.openjfx:*</include>
      </includes>
    </dependencySet>
    <!-- JavaFX finds its native code here. From a jar it is unpacked and summed at each start. -->
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>org.openjfx:javafx-graphics</include>
      </includes>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>*.so</include>
          <include>*.dylib</include>
        </includes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
