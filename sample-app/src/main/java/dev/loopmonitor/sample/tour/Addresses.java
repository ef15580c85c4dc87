package dev.loopmonitor.sample.tour;

import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Where the sample listens. The ports are known once it has started. */
@Component
class Addresses {

	static final String LOOPBACK = "127.0.0.1";

	private final Environment environment;

	Addresses(Environment environment) {
		this.environment = environment;
	}

	boolean hasServer() {
		return this.environment.containsProperty("local.server.port");
	}

	String server() {
		return "http://" + LOOPBACK + ":" + port();
	}

	String actuator() {
		return "http://" + LOOPBACK + ":" + managementPort() + actuatorPath();
	}

	/**
	 * Returns a link from a page at this host. On the same port it is only a path, which
	 * survives port forwarding.
	 */
	String dashboardLink(String host) {
		return (managementPort().equals(port()) ? "" : "//" + host + ":" + managementPort()) + actuatorPath()
				+ "/loopmonitor/dashboard";
	}

	String actuatorPath() {
		return this.environment.getProperty("management.endpoints.web.base-path", "/actuator").replaceFirst("/$", "");
	}

	private String port() {
		return this.environment.getRequiredProperty("local.server.port");
	}

	private String managementPort() {
		return this.environment.getProperty("local.management.port", port());
	}

}
