<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- The root pom inherits from this one, so importing it sets no third party's version. -->
  <groupId>org.mortisetls</groupId>
  <artifactId>mortise-bom</artifactId>
  <version>0.2.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <name>Mortise BOM</name>
  <description>The versions of Mortise's published artifacts.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>tls-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>tls-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>tls-hpke</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>tls-ech</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>tls-authkem</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>tls-jsse</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>tls-agent</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>tls-cli</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>provider-jca</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>provider-bc</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>provider-tink</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.mortisetls</groupId>
        <artifactId>conformance</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <!-- A goal that is run from the root, such as spotless:apply, runs on this module too. -->
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.8.1</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.5.1</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
