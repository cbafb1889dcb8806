<?xml version="1.0" encoding="UTF-8"?>
<!-- Unpacked in Fiji's folder, this installs the plugin. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>fiji</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>${fiji.jar}</source>
      <outputDirectory>plugins</outputDirectory>
    </file>
    <file>
      <source>LICENSE</source>
      <outputDirectory>licenses/${project.artifactId}</outputDirectory>
    </file>
    <file>
      <source>CITATION.cff</source>
      <outputDirectory>licenses/${project.artifactId}</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>licenses</directory>
      <outputDirectory>licenses/${project.artifactId}/third-party</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
