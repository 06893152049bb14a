<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>bin</id>
  <formats>
    <format>tar.gz</format>
    <format>zip</format>
  </formats>
  <baseDirectory>mortise-${project.version}</baseDirectory>

  <!-- Every mode is stated, so that the builder's umask leaves no trace. -->
  <files>
    <file>
      <source>src/archive/bin/mortise</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
      <lineEnding>unix</lineEnding>
    </file>
    <file>
      <source>src/archive/bin/mortise.cmd</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0644</fileMode>
      <lineEnding>dos</lineEnding>
    </file>
    <file>
      <source>src/archive/README.txt</source>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>../LICENSE</source>
      <fileMode>0644</fileMode>
    </file>
    <!-- Protobuf's jar has its licence only at the head of its .proto files. -->
    <file>
      <source>src/archive/licenses/protobuf-java.txt</source>
      <outputDirectory>licenses/protobuf-java</outputDirectory>
      <destName>LICENSE.txt</destName>
      <fileMode>0644</fileMode>
    </file>
    <!-- Brotli4j's native jars hold Google's Brotli, without its licence. -->
    <file>
      <source>src/archive/licenses/brotli.txt</source>
      <outputDirectory>licenses/brotli</outputDirectory>
      <destName>LICENSE.txt</destName>
      <fileMode>0644</fileMode>
    </file>
  </files>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
      <!-- These hold annotations alone. -->
      <excludes>
        <exclude>com.google.code.findbugs:jsr305</exclude>
        <exclude>com.google.errorprone:error_prone_annotations</exclude>
      </excludes>
    </dependencySet>
    <dependencySet>
      <outputDirectory>licenses/${artifact.artifactId}</outputDirectory>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
      <useProjectArtifact>false</useProjectArtifact>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>META-INF/LICENSE*</include>
          <include>META-INF/NOTICE*</include>
        </includes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
