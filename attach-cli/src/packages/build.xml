<?xml version="1.0" encoding="UTF-8"?>
<!-- Run by attach-cli/pom.xml: gathers the files of the tar.gz and the .deb. -->
<project name="packages" basedir="../..">
  <property name="notices" location="target/classes/META-INF/THIRD-PARTY-NOTICES.txt"/>

  <macrodef name="quote">
    <attribute name="artifact"/>
    <attribute name="files"/>
    <sequential>
      <echo file="${notices}" append="true" message="&#10;&#10;======== @{artifact} ========&#10;&#10;"/>
      <concat destfile="${notices}" append="true" binary="true">
        <sort>
          <zipfileset src="${@{artifact}:jar}" includes="@{files}"/>
        </sort>
      </concat>
    </sequential>
  </macrodef>

  <target name="notices">
    <copy file="../LICENSE" tofile="target/classes/META-INF/jpages-LICENSE.txt"/>
    <copy file="src/packages/notices.txt" tofile="${notices}" overwrite="true"/>
    <quote artifact="org.apache.commons:commons-statistics-distribution" files="META-INF/NOTICE* META-INF/LICENSE*"/>
    <quote artifact="org.apache.commons:commons-numbers-gamma" files="META-INF/NOTICE* META-INF/LICENSE*"/>
    <quote artifact="org.apache.commons:commons-rng-client-api" files="META-INF/NOTICE*"/>
    <quote artifact="net.bytebuddy:byte-buddy-agent" files="META-INF/NOTICE"/>
    <quote artifact="io.prometheus:prometheus-metrics-model" files="META-INF/NOTICE"/>
    <quote artifact="com.fasterxml.jackson.core:jackson-annotations" files="META-INF/NOTICE"/>
    <quote artifact="com.fasterxml.jackson.core:jackson-databind" files="META-INF/NOTICE"/>
    <quote artifact="com.fasterxml.jackson.core:jackson-core" files="META-INF/NOTICE META-INF/*LICENSE"/>
    <quote artifact="net.java.dev.jna:jna" files="META-INF/LICENSE"/>
    <!-- This jar has no licence file. The whole text heads each of its .proto files. -->
    <echo file="${notices}" append="true" message="&#10;&#10;======== com.google.protobuf:protobuf-java ========&#10;&#10;"/>
    <concat destfile="${notices}" append="true">
      <zipfileset src="${com.google.protobuf:protobuf-java:jar}" includes="google/protobuf/any.proto"/>
      <filterchain>
        <tokenfilter>
          <filetokenizer/>
          <replaceregex pattern="\nsyntax = .*" replace="" flags="s"/>
          <replaceregex pattern="^// ?" replace="" flags="gm"/>
        </tokenfilter>
      </filterchain>
    </concat>
  </target>

  <target name="layout">
    <delete dir="target/archive-root"/>
    <delete dir="target/deb-root"/>

    <java classname="dev.jpages.internal.cli.manual.Manuals" classpathref="maven.compile.classpath"
          fork="true" failonerror="true">
      <jvmarg value="-XX:TieredStopAtLevel=1"/>
      <arg file="target/archive-root/share"/>
      <arg value="${project.version}"/>
    </java>
    <copy todir="target/archive-root/lib">
      <file file="target/jpages.jar"/>
      <file file="../agent/target/jpages-agent.jar"/>
    </copy>
    <copy todir="target/archive-root">
      <fileset dir=".." includes="LICENSE README.md docs/** deploy/**"/>
      <file file="${notices}"/>
    </copy>

    <copy todir="target/deb-root/usr/lib/jpages">
      <fileset dir="target/archive-root" includes="lib/**"/>
    </copy>
    <copy todir="target/deb-root/usr">
      <fileset dir="target/archive-root" includes="share/**"/>
    </copy>
    <copy todir="target/deb-root/usr/share/doc/jpages">
      <fileset dir="target/archive-root" excludes="lib/** share/** LICENSE"/>
    </copy>
    <copy file="../LICENSE" tofile="target/deb-root/usr/share/doc/jpages/copyright"/>
    <copy file="../deploy/jpages.service" todir="target/deb-root/usr/lib/systemd/system"/>
  </target>
</project>
