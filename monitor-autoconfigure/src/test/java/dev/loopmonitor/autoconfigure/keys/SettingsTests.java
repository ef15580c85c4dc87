package dev.loopmonitor.autoconfigure.keys;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpointAutoConfiguration;
import dev.loopmonitor.autoconfigure.actuate.LoopMonitorHealthAutoConfiguration;
import dev.loopmonitor.autoconfigure.actuate.OwnLoopManagementContextConfiguration;
import dev.loopmonitor.autoconfigure.dashboard.DashboardAutoConfiguration;
import dev.loopmonitor.autoconfigure.duration.DurationCheckAutoConfiguration;
import dev.loopmonitor.autoconfigure.hastur.HasturAutoConfiguration;
import dev.loopmonitor.autoconfigure.hastur.HasturProperties;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.autoconfigure.termite.TermiteAutoConfiguration;
import dev.loopmonitor.autoconfigure.termite.TermiteProperties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.util.unit.DataSize;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;

/** The rules that hold for every key and value under {@code loopmonitor}. */
@ExtendWith(OutputCaptureExtension.class)
class SettingsTests {

	private static final String UNKNOWN = "is unknown";

	private final ApplicationContextRunner binding = new ApplicationContextRunner()
		.withConfiguration(
				AutoConfigurations.of(DurationCheckAutoConfiguration.class, UnknownKeysAutoConfiguration.class))
		.withUserConfiguration(AllProperties.class);

	private ApplicationContextRunner with(PropertySource<?> source) {
		return this.binding
			.withInitializer((context) -> context.getEnvironment().getPropertySources().addFirst(source));
	}

	private ApplicationContextRunner withYaml(String yaml) throws IOException {
		return with(new YamlPropertySourceLoader()
			.load("yaml", new ByteArrayResource(("loopmonitor:\n  " + yaml).getBytes(StandardCharsets.UTF_8)))
			.get(0));
	}

	private static Stream<String> everyProperty() {
		String classes = UnknownKeys.class.getProtectionDomain().getCodeSource().getLocation().toString();
		return JsonMapper.shared()
			.readTree(Path.of(URI.create(classes + "META-INF/spring-configuration-metadata.json")))
			.get("properties")
			.valueStream()
			.map((property) -> property.get("name").asString())
			.filter((name) -> !name.startsWith("management.endpoint."));
	}

	private static List<Object> outcome(ApplicationContext context) {
		return List.of(context.getBean(LoopMonitorProperties.class), context.getBean(HasturProperties.class),
				context.getBean(TermiteProperties.class), List.of(context.getBeanDefinitionNames()));
	}

	@ParameterizedTest
	@ValueSource(strings = { "", " ", "${NOT_SET:}" })
	void anEmptyValueMeansTheDefaultForEveryProperty(String empty) {
		Map<String, Object> all = everyProperty().collect(Collectors.toMap(Function.identity(), (name) -> empty));
		assertThat(all).hasSizeGreaterThan(50);
		ReactiveWebApplicationContextRunner application = new ReactiveWebApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(DurationCheckAutoConfiguration.class,
					LoopMonitorAutoConfiguration.class, LoopMonitorEndpointAutoConfiguration.class,
					LoopMonitorHealthAutoConfiguration.class, DashboardAutoConfiguration.class,
					HasturAutoConfiguration.class, TermiteAutoConfiguration.class))
			.withUserConfiguration(OwnLoopManagementContextConfiguration.class)
			.withPropertyValues("management.endpoints.web.exposure.include=loopmonitor");
		application.run((defaults) -> application.withInitializer(
				(context) -> context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("all", all)))
			.run((context) -> assertThat(outcome(context)).usingRecursiveComparison().isEqualTo(outcome(defaults))));
	}

	@Test
	void anEmptyValueHidesOneFurtherDownButAnEmptySectionHidesNothing() throws IOException {
		withYaml(
				"interval:\n  stall:\n  buckets: []\n  hastur.labels: ''\n  termite.sinks: [{type: stdout, min-level: ''}]")
			.withInitializer((context) -> context.getEnvironment()
				.getPropertySources()
				.addLast(new MapPropertySource("lower",
						Map.of("loopmonitor.interval", "5s", "loopmonitor.stall.threshold", "1s",
								"loopmonitor.buckets[0]", "1s", "loopmonitor.hastur.labels.zone", ""))))
			.run((context) -> {
				LoopMonitorProperties properties = context.getBean(LoopMonitorProperties.class);
				assertThat(properties.getInterval()).hasMinutes(1);
				assertThat(properties.getBuckets()).hasSize(5);
				assertThat(properties.getStall().getThreshold()).hasSeconds(1);
				assertThat(context.getBean(HasturProperties.class).getLabels()).isEqualTo(Map.of("zone", ""));
				assertThat(context.getBean(TermiteProperties.class).sinks()).singleElement()
					.returns(null, TermiteProperties.Sink::minLevel);
			});
	}

	@ParameterizedTest
	@ValueSource(strings = { "A,B,", "A, ,B , ", "[A, '${NOT_SET:}', B, '']" })
	void emptyElementsAreLeftOutOfAList(String list) throws IOException {
		withYaml("buckets: " + list.replace("A", "1s").replace("B", "2s") + "\n  stall.application-packages: " + list)
			.run((context) -> {
				LoopMonitorProperties properties = context.getBean(LoopMonitorProperties.class);
				assertThat(properties.getBuckets()).containsExactly(Duration.ofSeconds(1), Duration.ofSeconds(2));
				assertThat(properties.getStall().getApplicationPackages()).containsExactly("A", "B");
			});
	}

	@ParameterizedTest
	@ValueSource(strings = { "','", "['', '${NOT_SET:}']" })
	void aListOfOnlyEmptyElementsMeansTheDefault(String list) throws IOException {
		withYaml("buckets: " + list)
			.run((context) -> assertThat(context.getBean(LoopMonitorProperties.class).getBuckets()).hasSize(5));
	}

	@Test
	void aSizeMayHaveItsUnitInLowerCase() throws IOException {
		withYaml("termite.shift-size: 10mb\n  hastur.queue-bytes: 64Kb").run((context) -> {
			assertThat(context.getBean(TermiteProperties.class).shiftSize()).isEqualTo(DataSize.ofMegabytes(10));
			assertThat(context.getBean(HasturProperties.class).getQueueBytes()).isEqualTo(DataSize.ofKilobytes(64));
		});
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			termite.sinks: stdout          | termite.sinks           | loopmonitor.termite.sinks[0].type=
			termite.sinks: [stdout]        | termite.sinks[0]        | loopmonitor.termite.sinks[0].type=
			termite.sinks: [{labels: a=b}] | termite.sinks[0].labels | loopmonitor.termite.sinks[0].labels.name=value
			hastur.labels: a=b             | hastur.labels           | loopmonitor.hastur.labels.name=value
			hastur.port: off               | hastur.port             | Give a whole number
			termite.shift-size: large      | termite.shift-size      | as in 10MB
			""")
	void aValueOfTheWrongKindGetsARemedy(String line, String property, String remedy) throws IOException {
		withYaml(line).run((context) -> assertThat(context).getFailure()
			.rootCause()
			.isInstanceOfSatisfying(InvalidConfigurationPropertyValueException.class, (refusal) -> {
				assertThat(refusal.getName()).isEqualTo("loopmonitor." + property);
				assertThat(refusal.getReason()).contains(remedy);
			}));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			stall.treshold: 1s                           | stall.threshold
			stal.threshold: 1s                           | stall.threshold
			stall.application.packages: com.shop         | stall.application-packages
			hastur.publishLoop: true                     | hastur.publish-loops
			dashboard.enable: false                      | dashboard.enabled
			termite.stdout-levl: info                    | termite.stdout-level
			termite.sinks: [{type: stdout, colr: red}]   | termite.sinks[0].color
			""")
	void aMistypedKeyIsWarnedOfWithTheNearest(String line, String nearest, CapturedOutput output) throws IOException {
		withYaml(line).run((context) -> assertThat(context).hasNotFailed());
		assertThat(output.getAll()).containsOnlyOnce(UNKNOWN).contains("The nearest is loopmonitor." + nearest + ".");
	}

	@Test
	void variablesAreCheckedInBothSpellingsAndNoValueIsLogged(CapturedOutput output) {
		with(new SystemEnvironmentPropertySource("test-systemEnvironment",
				Map.of("LOOPMONITOR_STALL_TRESHOLD", "secret", "LOOPMONITOR_SKEW_AFTER", "9s",
						"LOOPMONITOR_HEALTH_STUCKAFTER", "8s", "LOOPMONITOR_STALL_APPLICATION_PACKAGES_0", "shop",
						"LOOPMONITOR_TERMITE_SINKS_0_TYPE", "stdout", "LOOPMONITOR_HASTUR_LABELS_ZONE", "b",
						"LOOPMONITORING_OTHER", "1")))
			.run((context) -> assertThat(context.getBean(LoopMonitorProperties.class).getSkewAfter()).hasSeconds(9));
		assertThat(output.getAll()).containsOnlyOnce(UNKNOWN)
			.contains("loopmonitor.stall.treshold", "The nearest is loopmonitor.stall.threshold.")
			.doesNotContain("secret");
	}

	@Test
	void noKeyOfTheMetadataOrOfAMapOrListIsWarnedOf(CapturedOutput output) {
		this.binding.withPropertyValues(everyProperty().map((name) -> name + "=").toArray(String[]::new))
			.withPropertyValues("loopmonitor.stall=", "loopmonitor.hastur.labels.cloud.zone=b",
					"loopmonitor.termite.fields[Any Key]=1", "loopmonitor.termite.sinks[1].labels.x=1",
					"loopmonitor.stall.muted[3]=c0123456789", "loopmonitor.skewAfter=1s", "loopmonitor.wholly-other=1")
			.run((context) -> assertThat(context).hasNotFailed());
		assertThat(output.getAll()).containsOnlyOnce(UNKNOWN).contains("loopmonitor.wholly-other");
	}

	@EnableConfigurationProperties({ LoopMonitorProperties.class, HasturProperties.class, TermiteProperties.class })
	static class AllProperties {

	}

}
