<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.mortisetls</groupId>
    <artifactId>mortise-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tls-ech</artifactId>
  <description>Encrypted Client Hello (RFC 9849), client and server.</description>

  <dependencies>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>tls-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>tls-hpke</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>tls-core</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>provider-bc</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>provider-tink</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>fixtures</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
