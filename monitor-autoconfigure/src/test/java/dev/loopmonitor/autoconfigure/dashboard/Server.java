package dev.loopmonitor.autoconfigure.dashboard;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** An application on a free loopback port. */
final class Server implements AutoCloseable {

	static final String EXPOSED = "management.endpoints.web.exposure.include=loopmonitor";

	static final List<String> PARTS = List.of("/dashboard", "/dashboard/", "/dashboard.css", "/dashboard.js",
			"/dashboard.json");

	private final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	private final ConfigurableApplicationContext context;

	Server(String... properties) {
		this(Plain.class, properties);
	}

	Server(Class<?> application, String... properties) {
		this.context = new SpringApplicationBuilder(application)
			.properties("server.address=127.0.0.1", "server.port=0", "server.shutdown=immediate",
					"spring.reactor.netty.shutdown-quiet-period=0s", "spring.main.web-application-type=reactive",
					"spring.main.banner-mode=off")
			.properties(properties)
			.run();
	}

	HttpResponse<String> get(String path, String... headers) {
		return send("local.server.port", path, headers);
	}

	HttpResponse<String> getFromManagementPort(String path) {
		return send("local.management.port", path);
	}

	/** Returns the status of each of the dashboard's parts below a path. */
	List<Integer> statuses(String endpoint, String... headers) {
		return PARTS.stream().map((part) -> get(endpoint + part, headers).statusCode()).toList();
	}

	private HttpResponse<String> send(String port, String path, String... headers) {
		HttpRequest.Builder request = HttpRequest
			.newBuilder(
					URI.create("http://127.0.0.1:" + this.context.getEnvironment().getRequiredProperty(port) + path))
			.timeout(Duration.ofMinutes(1));
		if (headers.length > 0) {
			request.headers(headers);
		}
		return this.client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
	}

	@Override
	public void close() {
		this.context.close();
	}

	@EnableAutoConfiguration
	static class Plain {

	}

}
