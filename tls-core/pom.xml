<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.mortisetls</groupId>
    <artifactId>mortise-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tls-core</artifactId>
  <description>The TLS engine, its configs, certificate checks and key files.</description>

  <dependencies>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>tls-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>provider-bc</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>provider-jca</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mortisetls</groupId>
      <artifactId>fixtures</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The add-on modules test with the same in-memory link. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <skip>false</skip>
              <includes>
                <include>org/mortisetls/core/testing/**</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
