<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>com.example</groupId>
    <artifactId>custom-group</artifactId>
    <version>1</version>
  </parent>

  <artifactId>x448-app</artifactId>

  <dependencies>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>tls-core</artifactId>
      <version>${mortise.version}</version>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>provider-jca</artifactId>
      <version>${mortise.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.example</groupId>
      <artifactId>x448-provider</artifactId>
      <version>1</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <includeScope>runtime</includeScope>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
