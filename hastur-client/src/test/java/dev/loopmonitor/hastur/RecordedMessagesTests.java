package dev.loopmonitor.hastur;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import dev.loopmonitor.support.Program;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Replays the calls recorded from the Ruby client, through a real socket. */
class RecordedMessagesTests {

	@TestFactory
	Stream<DynamicTest> sendsWhatRubySent() throws IOException {
		try (InputStream in = getClass().getResourceAsStream("/hastur/messages.jsonl")) {
			List<String> lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
			assertThat(lines).hasSize(117);
			return lines.stream()
				.map(Agent.JSON::readTree)
				.map((test) -> DynamicTest.dynamicTest(test.get("id").asString(), () -> new Replay(test).run()));
		}
	}

	private static final class Replay {

		private final JsonNode test;

		private long from;

		private long to;

		private long otherThread;

		private long workMillis;

		Replay(JsonNode test) {
			this.test = test;
		}

		void run() throws Exception {
			try (Agent agent = new Agent()) {
				List<Integer> errors = new ArrayList<>();
				try (Hastur hastur = client(agent)) {
					this.from = now();
					for (int i = 0; i < this.test.get("calls").size(); i++) {
						try {
							dispatch(hastur, this.test.get("calls").get(i));
						}
						catch (IllegalArgumentException | NoSuchMethodException | IOException ex) {
							errors.add(i);
						}
					}
					assertThat(hastur.flush(Duration.ofSeconds(20))).isTrue();
					this.to = now();
				}
				assertThat(errors)
					.isEqualTo(this.test.path("expect_errors").valueStream().map(JsonNode::asInt).toList());
				match("$", this.test.get("expect"), Agent.JSON.createArrayNode().addAll(agent.drain()));
			}
		}

		private Hastur client(Agent agent) {
			JsonNode config = this.test.get("config");
			HasturBuilder builder = agent.client()
				.appName(text(config, "app"))
				.prefix(text(config, "prefix"))
				.ecologyApplication(text(config, "ecology_application"))
				.environment((name) -> text(config.path("env"), name));
			if (config.has("program")) {
				// A JVM's program is the jar that it was launched with.
				builder.fallbackAppName(Program.launchedBy(text(config, "program"), text(config, "program")).name());
			}
			return builder.build();
		}

		private void dispatch(Hastur hastur, JsonNode call) throws Exception {
			switch (call.get("op").asString()) {
				case "set_prefix" -> hastur.setPrefix(text(call, "prefix"));
				case "set_app" -> hastur.setAppName(text(call, "app"));
				case "add_default_labels" -> hastur.addDefaultLabels(map(call, "labels"));
				case "remove_default_labels" -> hastur.removeDefaultLabels(
						call.get("names").valueStream().map(JsonNode::asString).toArray(String[]::new));
				case "reset_default_labels" -> hastur.resetDefaultLabels();
				case "start" -> hastur.start(Hastur.StartOption.NO_SCHEDULER);
				default -> {
					HasturScope scope = scope(hastur, call);
					if (call.has("other_thread")) {
						Thread thread = new Thread(() -> scope.mark(text(call, "name")));
						this.otherThread = thread.getId();
						thread.start();
						thread.join();
					}
					else {
						send(scope, call);
					}
				}
			}
		}

		private HasturScope scope(Hastur hastur, JsonNode call) throws Exception {
			HasturScope scope = call.has("labels") ? hastur.with(map(call, "labels")) : hastur;
			JsonNode time = call.path("timestamp");
			if (time.isObject()) {
				return scope.at(OffsetDateTime.parse(text(time, "instant")).toInstant());
			}
			if (time.isNumber() || time.isNull()) {
				return scope.at(time.isNull() ? null : time.numberValue());
			}
			if (time.isString() && !time.asString().equals("now")) {
				// Text is refused by the compiler: there is no such method.
				return (HasturScope) HasturScope.class.getMethod("at", String.class).invoke(scope, time.asString());
			}
			return scope;
		}

		@SuppressWarnings("deprecation")
		private void send(HasturScope scope, JsonNode call) throws Exception {
			String name = text(call, "name");
			Object value = value(call, "value");
			// The op and the last argument given choose the overload.
			String last = Stream.of("attn", "timeout", "data", "value", "name")
				.filter(call::has)
				.findFirst()
				.orElse("");
			switch (call.get("op").asString() + " " + last) {
				case "mark name" -> scope.mark(name);
				case "mark value" -> scope.mark(name, value);
				case "counter name" -> scope.counter(name);
				case "counter value" -> counter(scope, name, value);
				case "gauge value" -> gauge(scope, name, (Number) value);
				case "compound name" -> scope.compound(name);
				case "compound value" -> scope.compound(name, value);
				case "event name" -> scope.event(name, text(call, "subject"), text(call, "body"));
				case "event attn" -> scope.event(name, text(call, "subject"), text(call, "body"), value(call, "attn"));
				case "log " -> scope.log(text(call, "subject"));
				case "log data" -> scope.log(text(call, "subject"), map(call, "data"));
				case "heartbeat " -> scope.heartbeat();
				case "heartbeat name" -> scope.heartbeat(name);
				case "heartbeat value" -> scope.heartbeat(name, value);
				case "heartbeat timeout" -> scope.heartbeat(name, value, value(call, "timeout"));
				case "register_process " -> scope.registerProcess();
				case "register_process name" -> scope.registerProcess(name);
				case "register_process data" -> scope.registerProcess(name, map(call, "data"));
				case "info_process " -> scope.infoProcess(text(call, "tag"));
				case "info_process data" -> scope.infoProcess(text(call, "tag"), map(call, "data"));
				case "info_agent " -> scope.infoAgent(text(call, "tag"));
				case "info_agent data" -> scope.infoAgent(text(call, "tag"), map(call, "data"));
				case "register_plugin name" ->
					scope.registerPlugin(name, text(call, "path"), (List<?>) value(call, "args"),
							PluginInterval.valueOf(text(call, "interval").toUpperCase(Locale.ROOT)));
				case "time name" -> assertThat(scope.time(name, () -> work(call))).isEqualTo("result");
				default -> throw new AssertionError("Unknown call " + call);
			}
		}

		private static void counter(HasturScope scope, String name, Object value) {
			if (value instanceof Double fraction) {
				scope.counter(name, fraction.doubleValue());
			}
			else if (value instanceof Number whole) {
				scope.counter(name, whole.longValue());
			}
			else {
				scope.counter(name, value);
			}
		}

		private static void gauge(HasturScope scope, String name, Number value) {
			if (value instanceof Double) {
				scope.gauge(name, value.doubleValue());
			}
			else {
				scope.gauge(name, value.longValue());
			}
		}

		private String work(JsonNode call) throws Exception {
			this.workMillis = call.get("work_ms").asLong();
			Thread.sleep(this.workMillis);
			if (call.has("work_throws")) {
				throw new IOException("The work failed");
			}
			return "result";
		}

		private void match(String path, JsonNode expected, JsonNode actual) {
			if (expected.isObject()) {
				assertThat(actual.propertyNames()).as(path)
					.containsExactlyInAnyOrderElementsOf(expected.propertyNames());
				expected.forEachEntry((key, value) -> match(path + "." + key, value, actual.get(key)));
			}
			else if (expected.isArray()) {
				assertThat(actual.isArray()).as(path).isTrue();
				assertThat(actual.size()).as("size of %s: %s", path, actual).isEqualTo(expected.size());
				for (int i = 0; i < expected.size(); i++) {
					match(path + "[" + i + "]", expected.get(i), actual.get(i));
				}
			}
			else if (expected.isString() && expected.asString().startsWith("${")) {
				matchPlaceholder(expected.asString(), actual);
			}
			else {
				assertThat((Object) actual).as(path).isEqualTo(expected);
			}
		}

		private void matchPlaceholder(String placeholder, JsonNode actual) {
			switch (placeholder) {
				case "${PID}" -> assertThat(actual.longValue()).isEqualTo(ProcessHandle.current().pid());
				case "${TID}" -> assertThat(actual.longValue()).isEqualTo(Thread.currentThread().getId());
				case "${OTHER_TID}" -> assertThat(actual.longValue()).isEqualTo(this.otherThread);
				case "${NOW}" -> {
					assertThat(actual.isIntegralNumber()).isTrue();
					assertThat(actual.longValue()).isBetween(this.from - 1000, this.to + 1000);
				}
				case "${ELAPSED}" -> assertThat(actual.doubleValue()).isBetween(this.workMillis / 1e3, 20.0);
				case "${LANGUAGE}" -> assertThat(actual.stringValue()).isEqualTo("java");
				case "${VERSION}" -> assertThat(actual.stringValue()).matches("\\d+\\.\\d+\\.\\d+.*");
				case "${TEXT}" -> assertThat(actual.stringValue()).isNotBlank();
				default -> throw new AssertionError("Unknown placeholder " + placeholder);
			}
		}

		private static long now() {
			return ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
		}

		private static String text(JsonNode node, String key) {
			return node.hasNonNull(key) ? node.get(key).asString() : null;
		}

		private static Object value(JsonNode node, String key) {
			if (node.path(key).has("double")) {
				return Double.valueOf(text(node.get(key), "double"));
			}
			return node.has(key) ? Agent.JSON.treeToValue(node.get(key), Object.class) : null;
		}

		@SuppressWarnings("unchecked")
		private static Map<String, ?> map(JsonNode node, String key) {
			return (Map<String, ?>) value(node, key);
		}

	}

}
