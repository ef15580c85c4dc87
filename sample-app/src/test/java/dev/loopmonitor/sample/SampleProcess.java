package dev.loopmonitor.sample;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * The packaged sample in a JVM of its own, on a free loopback port. It needs the jar, so
 * only integration tests can use it.
 */
public final class SampleProcess implements AutoCloseable {

	private static final Pattern ADDRESS = Pattern.compile("curl (http://127\\.0\\.0\\.1:\\d+)/block");

	private static final Pattern ACTUATOR = Pattern.compile("Endpoint +(http://\\S+)/loopmonitor");

	private final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	private final Path log;

	private final Process process;

	private final String address;

	private final String actuator;

	/** Takes JVM options, and arguments that start with two dashes. */
	public SampleProcess(String... options) throws IOException {
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
		Stream.of(options).filter((option) -> !option.startsWith("--")).forEach(command::add);
		command.addAll(List.of("-Dserver.port=0", "-jar", "target/sample-app.jar"));
		Stream.of(options).filter((option) -> option.startsWith("--")).forEach(command::add);
		this.log = Files.createTempFile(Path.of("target"), "sample-", ".log");
		this.process = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(this.log.toFile()).start();
		try {
			await().atMost(Duration.ofMinutes(3))
				.until(() -> ADDRESS.matcher(output()).find() || !this.process.isAlive());
			this.address = printed(ADDRESS);
			this.actuator = printed(ACTUATOR);
		}
		catch (RuntimeException ex) {
			close();
			throw ex;
		}
	}

	private String printed(Pattern pattern) throws IOException {
		Matcher matcher = pattern.matcher(output());
		if (!matcher.find()) {
			throw new IllegalStateException("The sample did not start:\n" + output());
		}
		return matcher.group(1);
	}

	/** Returns the server's address, as in {@code http://127.0.0.1:1234}. */
	public String address() {
		return this.address;
	}

	public int port() {
		return URI.create(this.address).getPort();
	}

	public long pid() {
		return this.process.pid();
	}

	public String output() throws IOException {
		return Files.readString(this.log);
	}

	/** Returns the body at a path of the server, which must answer with 200. */
	public String get(String path) {
		return getLater(path).join();
	}

	/** Sends requests one after the other, as curl does for a range. */
	public void repeat(String path, int times) {
		for (int i = 0; i < times; i++) {
			get(path);
		}
	}

	public CompletableFuture<String> getLater(String path) {
		return fetch(this.address + path);
	}

	public JsonNode endpoint() {
		return JsonMapper.shared().readTree(fetch(this.actuator + "/loopmonitor").join());
	}

	public String scrape() {
		return fetch(this.actuator + "/prometheus").join();
	}

	private CompletableFuture<String> fetch(String url) {
		HttpRequest request = HttpRequest.newBuilder(URI.create(url)).timeout(Duration.ofMinutes(1)).build();
		return this.client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).thenApply((response) -> {
			assertThat(response.statusCode()).as("status of %s", url).isEqualTo(200);
			return response.body();
		});
	}

	@Override
	public void close() {
		this.process.destroyForcibly().onExit().join();
	}

}
