package dev.loopmonitor.compatibility;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;

/** A packaged application in a JVM of its own, seen as a user sees it. */
final class Application implements AutoCloseable {

	static final String ENDPOINT = "/actuator/loopmonitor";

	private static final Pattern WARNING = Pattern.compile("^\\S+ +(WARN|ERROR) ");

	private final Agent agent = new Agent();

	private final Program program;

	private int starts;

	private int port;

	private String[] headers = {};

	private Application(Cell cell, Path folder, List<String> launch, String... properties) throws IOException {
		List<String> command = new ArrayList<>(List.of(cell.tool("java"), "-XX:TieredStopAtLevel=1", "-Xmx256m"));
		command.addAll(launch);
		Stream
			.concat(Stream.of("server.address=127.0.0.1", "server.port=0",
					"spring.threads.virtual.enabled=" + cell.virtualThreads(),
					"management.endpoints.web.exposure.include=loopmonitor,prometheus,health,refresh",
					"loopmonitor.hastur.port=" + this.agent.port()), Stream.of(properties))
			.forEach((property) -> command.add("--" + property));
		this.program = new Program(folder, command);
	}

	/** Starts an application with {@code java -jar}. */
	static Application start(Cell cell, String name, String... properties) throws IOException {
		return start(cell, cell.newFolder(name), List.of("-jar", cell.jar(name).toString()), properties);
	}

	static Application start(Cell cell, Path folder, List<String> launch, String... properties) throws IOException {
		Application application = new Application(cell, folder, launch, properties);
		try {
			application.awaitNextStart();
			assertThat(application.log()).contains("(v" + cell.boot() + ")", "using Java " + cell.jdk());
			return application;
		}
		catch (IOException | RuntimeException | AssertionError ex) {
			application.close();
			throw ex;
		}
	}

	/**
	 * Returns a client with no open connection. With or without the monitor, Reactor
	 * Netty can leave a request unanswered that closely follows another on one
	 * connection.
	 */
	static HttpClient http() {
		return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY).build();
	}

	void awaitNextStart() {
		this.starts++;
		this.program.await("Started \\w+ in ", this.starts);
		this.port = Integer.parseInt(this.program.await("started on port (\\d+)", this.starts).group(1));
	}

	int port() {
		return this.port;
	}

	long pid() {
		return this.program.pid();
	}

	/** Returns the listener that the Hastur bean sends to. */
	Agent agent() {
		return this.agent;
	}

	String log() {
		return this.program.output();
	}

	/** Returns the warnings and errors of the log, apart from reports of stalls. */
	List<String> warnings() {
		return log().lines()
			.filter((line) -> WARNING.matcher(line).find() && !line.contains(" dev.loopmonitor.stalls "))
			.toList();
	}

	/** Sends these names and values with every later request. */
	void useHeaders(String... headers) {
		this.headers = headers;
	}

	HttpRequest.Builder request(String path) {
		HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + this.port + path))
			.timeout(Program.PATIENCE);
		return (this.headers.length > 0) ? request.headers(this.headers) : request;
	}

	int status(String path) throws IOException, InterruptedException {
		return http().send(request(path).build(), BodyHandlers.discarding()).statusCode();
	}

	String get(String path) throws IOException, InterruptedException {
		return send(request(path));
	}

	String post(String path, String body) throws IOException, InterruptedException {
		return send(request(path).header("Content-Type", "application/json").POST(BodyPublishers.ofString(body)));
	}

	private String send(HttpRequest.Builder request) throws IOException, InterruptedException {
		HttpResponse<String> response = http().send(request.build(), BodyHandlers.ofString());
		assertThat(response.statusCode()).as(() -> response + " " + response.body()).isEqualTo(200);
		return response.body();
	}

	JsonNode json(String path) throws IOException, InterruptedException {
		return JsonMapper.shared().readTree(get(path));
	}

	/** Returns one of the lists of the endpoint. */
	List<JsonNode> list(String name) throws IOException, InterruptedException {
		return json(ENDPOINT).required(name).valueStream().toList();
	}

	/** Waits for the first entry of a list in which a field has a prefix. */
	JsonNode await(String list, String field, String prefix) {
		Predicate<JsonNode> wanted = (entry) -> entry.path(field).asString("").startsWith(prefix);
		return Program.eventually()
			.alias(list + " with " + field + " " + prefix)
			.until(() -> list(list), (entries) -> entries.stream().anyMatch(wanted))
			.stream()
			.filter(wanted)
			.findFirst()
			.orElseThrow();
	}

	List<JsonNode> eventLoopGroups() throws IOException, InterruptedException {
		return list("groups").stream().filter((group) -> group.path("kind").asString().equals("event-loop")).toList();
	}

	JsonNode awaitGroup(String prefix, String mode) {
		JsonNode group = await("groups", "name", prefix);
		assertThat(group.path("mode").asString()).as(group::toString).isEqualTo(mode);
		return group;
	}

	/** Waits until the endpoint and the log blame a line of a method for sleeping. */
	JsonNode awaitBlame(String method) {
		await("culprits", "frame", method + "(");
		JsonNode stall = await("stalls", "frame", method + "(");
		assertThat(stall.path("cause").asString()).as(stall::toString).isEqualTo("waiting");
		assertThat(stall.path("frame").asString()).matches(".*\\.java:\\d+\\)");
		this.program.await(Pattern.quote(stall.path("frame").asString()), 1);
		return stall;
	}

	/** Checks that the monitor has counted no failure, and that nothing has warned. */
	void assertUntroubled() throws IOException, InterruptedException {
		assertNoErrors();
		assertThat(warnings()).isEmpty();
	}

	void assertNoErrors() throws IOException, InterruptedException {
		JsonNode errors = json(ENDPOINT).required("errors");
		assertThat(errors.valueStream().mapToLong(JsonNode::asLong).sum()).as(errors::toString).isZero();
	}

	@Override
	public void close() {
		try (this.agent) {
			this.program.close();
		}
	}

}
