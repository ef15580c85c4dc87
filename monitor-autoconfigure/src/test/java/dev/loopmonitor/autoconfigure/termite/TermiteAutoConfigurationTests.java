package dev.loopmonitor.autoconfigure.termite;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.loopmonitor.autoconfigure.duration.DurationCheckAutoConfiguration;
import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.termite.TermiteLogger;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;

import static org.assertj.core.api.Assertions.assertThat;

class TermiteAutoConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(TermiteAutoConfiguration.class));

	private final Receiver syslog = new Receiver();

	private final Receiver other = new Receiver();

	private final Logger termite = (Logger) LoggerFactory.getLogger("termite");

	private final ListAppender<ILoggingEvent> log = new ListAppender<>();

	@TempDir
	Path directory;

	@BeforeEach
	void watchTheLog() {
		this.log.start();
		this.termite.addAppender(this.log);
		this.termite.setLevel(ch.qos.logback.classic.Level.INFO);
	}

	@AfterEach
	void tidy() throws IOException {
		this.termite.detachAppender(this.log);
		this.termite.setLevel(null);
		this.syslog.close();
		this.other.close();
	}

	@Test
	void byDefaultItWritesOnlyToTheApplicationsLog() {
		this.runner.run((context) -> {
			assertThat(context).doesNotHaveBean(Ecology.class);
			assertThat(Thread.getAllStackTraces().keySet()).map(Thread::getName)
				.contains("termite-writer logger termite")
				.noneMatch((name) -> name.matches("termite-writer (syslog|hastur).*"));
			TermiteLogger logger = context.getBean(TermiteLogger.class);
			assertThat(logger.isDebugEnabled()).isFalse();
			MDC.put("request", "r1");
			logger.debug("hidden");
			logger.warn("text {}", Map.of("k", "v"));
			MDC.clear();
		});
		assertThat(this.log.list).singleElement().satisfies((event) -> {
			assertThat(event).hasToString("[WARN] text {}");
			assertThat(event.getKeyValuePairs()).hasToString("[k=\"v\"]");
			assertThat(event.getThreadName()).isEqualTo(Thread.currentThread().getName());
			assertThat(event.getMDCPropertyMap()).isEqualTo(Map.of("request", "r1"));
		});
	}

	@Test
	void needsNeitherMonitoringNorNettyNorMicrometer() {
		tick(this.runner.withPropertyValues("loopmonitor.enabled=false")
			.withClassLoader(new FilteredClassLoader("io.netty", "reactor", "io.micrometer")));
		assertThat(this.log.list).hasSize(1);
	}

	@Test
	void canBeSwitchedOffOrReplaced() {
		this.runner.withPropertyValues("loopmonitor.termite.enabled=false")
			.run((context) -> assertThat(context).doesNotHaveBean(TermiteLogger.class));
		this.runner.withBean("own", TermiteLogger.class, () -> TermiteLogger.builder().sinks().build())
			.run((context) -> assertThat(context).getBeanNames(TermiteLogger.class).containsExactly("own"));
	}

	@Test
	void everySpellingOfTrueKeepsTheLogger() {
		for (String word : new String[] { "on", "yes", "1" }) {
			this.runner.withPropertyValues("loopmonitor.termite.enabled=" + word)
				.run((context) -> assertThat(context).hasSingleBean(TermiteLogger.class));
		}
	}

	@Test
	void publishesDropsAndErrors() {
		this.runner.run((context) -> {
			SimpleMeterRegistry registry = new SimpleMeterRegistry();
			context.getBean(MeterBinder.class).bindTo(registry);
			TermiteLogger logger = context.getBean(TermiteLogger.class);
			logger.log(null, "bad data", 7);
			for (String name : new String[] { "loopmonitor.dropped", "loopmonitor.errors" }) {
				assertThat(registry.get(name).tag("what", "termite").functionCounter().count()).isEqualTo(1);
			}
		});
	}

	@Test
	void anUnquotedOffInYamlLetsNothingThrough() {
		yaml("loopmonitor.termite.level: OFF").run((context) -> {
			context.getBean(TermiteLogger.class).unknown("hidden");
			assertThat(context.getBean(TermiteLogger.class).isFatalEnabled()).isFalse();
		});
		assertThat(this.log.list).isEmpty();
	}

	@Test
	void yamlSaysAllThatAFileCan() throws IOException {
		Path file = this.directory.resolve("a.log");
		tick(yaml(
				"""
						spring.application.name: shop
						loopmonitor.termite:
						  component: till
						  level: Warning
						  fields: { teamName: cellar, rank: 2, tags: [a, { b: true }] }
						  sinks:
						    - { type: Syslog, transport: udp, host: 127.0.0.1, port: %d, format: rfc5424 }
						    - { type: hastur, udp_port: %d, labels: { plant: south }, max-level: 2 }
						    - { type: file, filename: '%s', 'logger_prefix?': on, logger-data: true, newline: no, shift-age: 2, shift-size: 1KB }
						    - { type: slf4j, min-level: error }
						"""
					.formatted(this.syslog.port(), this.other.port(), file)));
		String data = "{\"teamName\":\"cellar\",\"rank\":2,\"tags\":[\"a\",{\"b\":true}]}";
		assertThat(this.syslog.received()).singleElement()
			.asString()
			.matches("<180>1 \\S+ \\S+ shop \\d+ till - .*")
			.endsWith(" tick " + data);
		assertThat(this.other.received()).singleElement().asString().contains("\"plant\":\"south\"");
		assertThat(Files.readString(file)).startsWith("W, [").endsWith(" WARN -- : tick " + data);
		assertThat(this.log.list).isEmpty();
	}

	@Test
	void aProfilesListReplacesTheDefaultOne() throws IOException {
		tick(yaml("loopmonitor.termite.sinks: [{ type: syslog, transport: udp, port: %d }, { type: stdout }]"
			.formatted(this.syslog.port())).withPropertyValues("loopmonitor.termite.sinks[0].type=slf4j"));
		assertThat(this.syslog.received()).isEmpty();
		assertThat(this.log.list).hasSize(1);
	}

	@Test
	void anEcologyFileIsUsedAndIsABean() throws IOException {
		ApplicationContextRunner configured = ecology().withPropertyValues("spring.application.name=shop");
		configured.run((context) -> assertThat(context.getBean(Ecology.class).application()).isEqualTo("cidery"));
		tick(configured);
		assertThat(this.syslog.received()).singleElement()
			.asString()
			.matches("<180>.* cidery:press \\[\\d+]: \\[\\w+] tick \\{\"a\":1,\"b\":2}");
		assertThat(this.log.list).isEmpty();
	}

	@Test
	void propertiesWinOverTheFile() throws IOException {
		tick(ecology().withPropertyValues("loopmonitor.termite.level=error"));
		assertThat(this.syslog.received()).isEmpty();
		tick(ecology().withPropertyValues("loopmonitor.termite.application=mill", "loopmonitor.termite.component=pump",
				"loopmonitor.termite.fields.b=x", "loopmonitor.termite.filename=" + this.directory + "/$env.log"));
		assertThat(this.syslog.received()).singleElement()
			.asString()
			.contains(" mill:pump [")
			.endsWith("{\"a\":1,\"b\":\"x\"}");
		assertThat(this.directory.resolve("test.log")).hasContent("tick");
	}

	@Test
	void aListOfSinksIsTakenLiterallyAndKeepsTheFilesOtherSettings() throws IOException {
		Path file = this.directory.resolve("a.log");
		tick(ecology().withPropertyValues("loopmonitor.termite.sinks[0].type=file",
				"loopmonitor.termite.sinks[0].filename=" + file, "loopmonitor.termite.sinks[0].logger-data=true"));
		assertThat(file).hasContent("tick {\"a\":1,\"b\":2}");
		assertThat(this.syslog.received()).isEmpty();
	}

	@Test
	void theFileMayBeOnTheClassPath() {
		this.runner
			.withPropertyValues("loopmonitor.termite.ecology=classpath:termite/packaged.ecology",
					"loopmonitor.termite.enabled=false")
			.run((context) -> assertThat(context.getBean(Ecology.class).application()).isEqualTo("packaged"));
	}

	@Test
	void ecologySpecComesFirstAndMustExist() throws IOException {
		Path spec = Files.writeString(this.directory.resolve("spec.ecology"), "{\"application\": \"spec\"}");
		ApplicationContextRunner configured = variables(ecology(), Map.of("ECOLOGY_SPEC", spec.toString()))
			.withPropertyValues("loopmonitor.termite.enabled=false");
		configured.run((context) -> assertThat(context.getBean(Ecology.class).application()).isEqualTo("spec"));
		Files.delete(spec);
		assertExplained(configured, "spec.ecology: it does not exist");
	}

	@Test
	void faultsOfTheFileAreExplained() throws IOException {
		Path file = this.directory.resolve("bad.ecology");
		ApplicationContextRunner configured = this.runner.withPropertyValues("loopmonitor.termite.ecology=" + file);
		assertExplained(configured, "bad.ecology: it does not exist");
		Files.writeString(file, "{\n  \"a\" 1}");
		assertExplained(configured, "bad.ecology: at line 2, column 7");
		Files.writeString(file, "{\"logging\": {\"level\": \"loud\"}}");
		assertExplained(configured, "bad.ecology: logging.level is 'loud'. Use debug");
	}

	@ParameterizedTest
	@CsvSource({ "level, loud, Use debug", "sinks[0].type, pigeon, Use stdout", "sinks[0].min-level, 1.5, Use debug",
			"sinks[0].transport, tcp, Use udp", "syslog.port, 0, from 1 to 65535", "sinks[0].host, a:514, without a",
			"syslog.format, cef, Use termite", "sinks[0].color, mauve, #rrggbb", "queue.size, 0, from 1 to",
			"queue.max-wait, PT2H, one hour" })
	void aBadValueNamesItsPropertyAndTheRemedy(String key, String value, String remedy) {
		String name = "loopmonitor.termite." + key;
		this.runner
			.withPropertyValues("loopmonitor.termite.sinks[0].type=syslog", "loopmonitor.termite.transport=udp",
					"loopmonitor.termite.syslog.port=" + this.syslog.port(), name + "=" + value)
			.run((context) -> assertThat(context).getFailure()
				.rootCause()
				.isInstanceOf(InvalidConfigurationPropertyValueException.class)
				.hasMessageContainingAll("Property " + name + " with value '" + value + "'", remedy));
	}

	@Test
	void aWaitWithoutAUnitIsRefused() {
		this.runner.withConfiguration(AutoConfigurations.of(DurationCheckAutoConfiguration.class))
			.withPropertyValues("loopmonitor.termite.queue.max-wait=5")
			.run((context) -> assertThat(context).getFailure().rootCause().hasMessageContaining("queue.max-wait"));
	}

	private static void assertExplained(ApplicationContextRunner configured, String fault) {
		configured.run((context) -> assertThat(
				new TermiteFailureAnalyzer().analyze(context.getStartupFailure()).getDescription())
			.contains(fault));
	}

	private static void tick(ApplicationContextRunner configured) {
		configured.run((context) -> {
			context.getBean(TermiteLogger.class).debug("hidden");
			context.getBean(TermiteLogger.class).warn("tick");
		});
	}

	private ApplicationContextRunner ecology() throws IOException {
		Path file = Files.writeString(this.directory.resolve("a.ecology"), """
				{ "application": "cidery", "environment": "test",
				  "logging": { "transport": "UDP", "level": "info", "default_component": "press",
				    "console_print": "off", "extra_json_fields": { "a": 1, "b": 2 } } }
				""");
		return this.runner.withPropertyValues("loopmonitor.termite.ecology=" + file,
				"loopmonitor.termite.syslog.port=" + this.syslog.port());
	}

	private ApplicationContextRunner yaml(String text) {
		return this.runner.withInitializer((context) -> {
			try {
				new YamlPropertySourceLoader()
					.load("yaml", new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8)))
					.forEach(context.getEnvironment().getPropertySources()::addLast);
			}
			catch (IOException ex) {
				throw new UncheckedIOException(ex);
			}
		});
	}

	private static ApplicationContextRunner variables(ApplicationContextRunner configured, Map<String, Object> values) {
		return configured.withInitializer((context) -> context.getEnvironment()
			.getPropertySources()
			.replace("systemEnvironment", new SystemEnvironmentPropertySource("systemEnvironment", values)));
	}

}
