<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>com.example</groupId>
    <artifactId>custom-group</artifactId>
    <version>1</version>
  </parent>

  <artifactId>x448-provider</artifactId>

  <dependencies>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>tls-api</artifactId>
      <version>${mortise.version}</version>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>conformance</artifactId>
      <version>${mortise.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
