package dev.loopmonitor.termite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.loopmonitor.termite.internal.line.Host;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * Holds the table in {@code docs/reference/termite-settings.md} against a real rsyslogd,
 * which touches nothing outside its temporary folder and its loopback port.
 */
@Tag("external")
class RsyslogTests {

	@TempDir
	static Path directory;

	private static Process daemon;

	private static int port;

	private static int marks;

	@BeforeAll
	static void start() throws IOException {
		try (Listener free = Listener.udp()) {
			port = free.port();
		}
		StringBuilder fields = new StringBuilder();
		for (String name : List.of("pri-text", "hostname", "syslogtag", "programname", "procid", "msgid", "msg")) {
			fields.append("property(name=\"%1$s\" outname=\"%1$s\" format=\"jsonf\")\n".formatted(name));
		}
		Path configuration = Files.writeString(directory.resolve("rsyslog.conf"),
				"""
						global(workDirectory="DIR" processInternalMessages="on" preserveFQDN="on")
						module(load="imudp")
						module(load="imuxsock" SysSock.Use="off")
						template(name="parts" type="list" option.jsonf="on") {
						  FIELDS
						  property(name="timereported" outname="time" dateFormat="rfc3339" format="jsonf")
						}
						ruleset(name="keep") { action(type="omfile" file="DIR/parsed" template="parts") }
						input(type="imudp" address="127.0.0.1" port="PORT" ruleset="keep")
						input(type="imuxsock" socket="DIR/log" ruleset="keep")
						input(type="imuxsock" socket="DIR/general" useSpecialParser="off" ruleset="keep")
						*.* action(type="omfile" file="DIR/own")
						""".replace("FIELDS", fields)
					.replace("PORT", Integer.toString(port))
					.replace("DIR", directory.toString()));
		String program = Files.isExecutable(Path.of("/usr/sbin/rsyslogd")) ? "/usr/sbin/rsyslogd" : "rsyslogd";
		daemon = new ProcessBuilder(program, "-n", "-f", configuration.toString(), "-i", "NONE")
			.redirectErrorStream(true)
			.redirectOutput(directory.resolve("output").toFile())
			.start();
		await().atMost(Loggers.PATIENCE)
			.untilAsserted(() -> assertThat(directory.resolve("own")).as(Files.readString(directory.resolve("output")))
				.exists());
	}

	@AfterAll
	static void stop() throws InterruptedException {
		if (daemon != null) {
			daemon.destroyForcibly().waitFor();
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			termite  | udp     |       | local6 | shop | -   | -    | ' [PID]: [TID] '
			termite  | udp     | till  | local6 | shop | -   | -    | 'till [PID]: [TID] '
			termite  | log     |       | user   | shop | PID | -    | ' '
			termite  | log     | till  | user   | shop | PID | -    | ' '
			standard | udp     |       | local6 | shop | PID | -    | ' [TID] '
			standard | udp     | till  | local6 | shop | PID | -    | ' [TID] '
			standard | log     |       | local6 | shop | PID | -    | ' [TID] '
			standard | log     | till  | local6 | shop | PID | -    | ' [TID] '
			rfc5424  | udp     |       | local6 | shop | PID | -    | '[TID] '
			rfc5424  | udp     | till  | local6 | shop | PID | till | '[TID] '
			rfc5424  | general | till  | local6 | shop | PID | till | '[TID] '
			""")
	void parsesEachFormat(String format, String route, String component, String facility, String program,
			String process, String messageId, String start) {
		JsonNode parsed = send(format, route, component, "cuvée 80% full", 1).get(0);
		assertThat(
				Stream.of("pri-text", "programname", "procid", "msgid", "msg").map((key) -> parsed.get(key).asString()))
			.as(parsed.toString())
			.containsExactly(facility + ".warning", program, fill(process), messageId,
					fill(start) + "cuvée 80% full {\"mark\":" + marks + "}");
		if (route.equals("udp")) {
			assertThat(parsed.get("hostname").asString()).isEqualTo(Host.name());
			assertThat(parsed.get("time").asString())
				.matches(format.equals("rfc5424") ? "2024-03-05T07:08:09.000321Z" : "\\d{4}-03-05T07:08:09.*");
		}
	}

	@ParameterizedTest
	@CsvSource({ "termite, my", "standard, my_shop", "rfc5424, my_shop" })
	void aSpaceEndsTheProgramsNameOnlyInTermitesFormat(String format, String program) {
		assertThat(send(format, "udp", "my shop", null, "tick", 1).get(0).get("programname").asString())
			.isEqualTo(program);
	}

	@Test
	void theSocketsSpecialParserDoesNotKnowRfc5424() {
		assertThat(send("rfc5424", "log", null, "tick", 1).get(0).get("programname").asString()).isEqualTo("1");
	}

	@ParameterizedTest
	@ValueSource(strings = { "termite", "standard", "rfc5424" })
	void aHeaderInsideAMessageStaysText(String format) {
		String forged = "<34>Oct 11 22:14:15 bank su[1]: root";
		assertThat(send(format, "udp", null, forged + "\n" + forged + "\0" + forged, 2)).allSatisfy((parsed) -> {
			assertThat(parsed.get("pri-text").asString()).isEqualTo("local6.warning");
			assertThat(parsed.get("programname").asString()).isEqualTo("shop");
			assertThat(parsed.get("msg").asString()).contains(forged);
		});
	}

	private static String fill(String text) {
		return text.replace("PID", Long.toString(Loggers.PID)).replace("TID", Loggers.tid());
	}

	private static List<JsonNode> send(String format, String route, String component, String message, int lines) {
		return send(format, route, "shop", component, message, lines);
	}

	private static List<JsonNode> send(String format, String route, String application, String component,
			String message, int lines) {
		SinkSettings sink = route.equals("udp") ? SinkSettings.syslogUdp(Listener.LOOPBACK, port)
				: SinkSettings.syslogSocket(directory.resolve(route));
		int mark = ++marks;
		try (TermiteLogger logger = Loggers.to(sink.with("format", format))
			.application(application)
			.component(component)
			.build()) {
			logger.warn(message, Map.of("mark", mark));
		}
		return await().atMost(Loggers.PATIENCE)
			.ignoreExceptions()
			.until(() -> Files.readAllLines(directory.resolve("parsed"))
				.stream()
				.map(JsonMapper.shared()::readTree)
				.filter((parsed) -> parsed.get("msg").asString().endsWith(":" + mark + "}"))
				.toList(), (found) -> found.size() == lines);
	}

}
