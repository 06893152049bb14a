<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.mortisetls</groupId>
    <artifactId>mortise-parent</artifactId>
    <version>0.2.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>netty-suite</artifactId>
  <description>Netty's own tests of an SSLEngine, run on the JSSE provider. Not published.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>
</project>
