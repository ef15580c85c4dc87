package dev.loopmonitor.benchmarks.service;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.loopmonitor.benchmarks.harness.Console;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * A WebFlux application with the starter at its defaults, on a free loopback port. A run
 * configures it with system properties.
 */
@SpringBootApplication(proxyBeanMethods = false)
public class Service {

	/** The JVM option without which BlockHound cannot be installed. */
	public static final String FOR_BLOCKHOUND = "-XX:+AllowRedefinitionToAddDeleteMethods";

	/** The JVM option that gives the service the monitor, or else no bean of ours. */
	public static String monitor(boolean enabled) {
		return "-D" + (enabled ? "loopmonitor.enabled=true" : withoutOurBeans());
	}

	/**
	 * The property that excludes all our auto-configurations, Hastur's and Termite's too.
	 */
	public static String withoutOurBeans() {
		return ImportCandidates.load(AutoConfiguration.class, Service.class.getClassLoader())
			.getCandidates()
			.stream()
			.filter((name) -> name.startsWith("dev.loopmonitor."))
			.collect(Collectors.joining(",", "spring.autoconfigure.exclude=", ""));
	}

	/** The JVM option that sets the number of event loops. */
	public static String loops(int count) {
		return "-Dreactor.netty.ioWorkerCount=" + count;
	}

	public static ConfigurableApplicationContext start(Class<?>... moreBeans) {
		return startWith(List.of(), moreBeans);
	}

	/** Starts it with properties, each given as {@code name=value}. */
	public static ConfigurableApplicationContext startWith(List<String> properties, Class<?>... moreBeans) {
		SpringApplication application = new SpringApplication(moreBeans);
		application.addPrimarySources(List.of(Service.class));
		application.setDefaultProperties(Map.of("spring.application.name", "service", "spring.main.banner-mode", "off",
				"management.endpoints.web.exposure.include", "health,loopmonitor,prometheus"));
		return application
			.run(Stream.concat(Stream.of("server.address=127.0.0.1", "server.port=0"), properties.stream())
				.map((property) -> "--" + property)
				.toArray(String[]::new));
	}

	public static int port(ConfigurableApplicationContext context) {
		return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
	}

	public static void main(String[] args) {
		Console.serve(port(start()), Map.of());
	}

}
