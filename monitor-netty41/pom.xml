<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
		xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>dev.loopmonitor</groupId>
		<artifactId>loop-monitor</artifactId>
		<version>0.1.0-SNAPSHOT</version>
	</parent>

	<artifactId>monitor-netty41</artifactId>
	<name>Loop Monitor for Netty 4.1</name>
	<description>Times the spans of Netty 4.1's NIO and epoll loops. It does nothing on Netty 4.2.</description>

	<properties>
		<!-- The parent imports this version of Boot's BOM, which has Netty 4.1 and Reactor Netty 1.2. -->
		<spring-boot.version>${spring-boot3.version}</spring-boot.version>
		<!-- The tests of allocation need the optimising compiler. -->
		<tests.jit />
	</properties>

	<dependencies>
		<dependency>
			<groupId>dev.loopmonitor</groupId>
			<artifactId>monitor-loop</artifactId>
		</dependency>
		<dependency>
			<groupId>io.projectreactor.netty</groupId>
			<artifactId>reactor-netty-http</artifactId>
			<optional>true</optional>
		</dependency>
		<dependency>
			<groupId>io.netty</groupId>
			<artifactId>netty-transport-classes-epoll</artifactId>
			<optional>true</optional>
		</dependency>
		<dependency>
			<groupId>io.netty</groupId>
			<artifactId>netty-transport-native-epoll</artifactId>
			<classifier>linux-aarch_64</classifier>
			<scope>test</scope>
		</dependency>
	</dependencies>

	<build>
		<plugins>
			<plugin>
				<artifactId>maven-jar-plugin</artifactId>
				<configuration>
					<archive>
						<manifestEntries>
							<Automatic-Module-Name>dev.loopmonitor.netty41</Automatic-Module-Name>
						</manifestEntries>
					</archive>
				</configuration>
			</plugin>
		</plugins>
	</build>
</project>
