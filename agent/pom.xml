<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.jpages</groupId>
    <artifactId>jpages-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>jpages-agent</artifactId>
  <name>jpages agent</name>

  <properties>
    <!-- javac refuses to export a JDK-internal package under the release option. -->
    <maven.compiler.release/>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <entry.directory>${project.build.directory}/entry</entry.directory>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.jpages</groupId>
      <artifactId>jpages-core</artifactId>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <!-- jpages-agent.jar holds the entry class and, under names that no class path sees, the rest. -->
  <build>
    <finalName>guest-classes</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>entry</id>
            <phase>process-resources</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <release>8</release>
              <compileSourceRoots>${project.basedir}/src/entry/java</compileSourceRoots>
              <outputDirectory>${entry.directory}</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <outputFile>${project.build.directory}/guest.jar</outputFile>
              <minimizeJar>true</minimizeJar>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/**</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.apache.maven.plugins</groupId>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="guest" value="${project.build.directory}/guest"/>
                <delete dir="${guest}"/>
                <unzip src="${guest}.jar" dest="${guest}">
                  <firstmatchmapper>
                    <globmapper from="*.class" to="*.classdata"/>
                    <identitymapper/>
                  </firstmatchmapper>
                </unzip>
                <checksum file="${guest}.jar" algorithm="SHA-256" property="guest.checksum"/>
                <echo file="${guest}/checksum" message="${guest.checksum}"/>
                <jar destfile="${project.build.directory}/jpages-agent.jar" basedir="${entry.directory}" filesonly="true">
                  <zipfileset dir="${guest}" prefix="dev/jpages/agent/guest"/>
                  <metainf file="${project.basedir}/../LICENSE"/>
                  <manifest>
                    <attribute name="Premain-Class" value="dev.jpages.agent.Agent"/>
                    <attribute name="Agent-Class" value="dev.jpages.agent.Agent"/>
                  </manifest>
                </jar>
                <attachartifact file="${project.build.directory}/jpages-agent.jar" classifier="javaagent"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
