package dev.loopmonitor.sample.ops;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.loopmonitor.loop.stall.Cause;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class RuleFilesTests {

	@Test
	@Tag("external")
	void rulesAndConfigurationAreValid() throws Exception {
		assertThat(Promtool.run("", "check", "rules", "--lint-fatal", "recording.yml", "alerts.yml"))
			.contains("SUCCESS");
		assertThat(Promtool.run("", "check", "config", "prometheus.yml")).contains("2 rule files found");
	}

	@Test
	@Tag("external")
	void rulesPassTheirCases() throws Exception {
		try (Stream<Path> files = Files.list(Promtool.FILES)) {
			List<String> cases = files.map((file) -> file.getFileName().toString())
				.filter((name) -> name.matches(".*test.*\\.yml"))
				.toList();
			assertThat(cases).isNotEmpty();
			for (String name : cases) {
				assertThat(Promtool.run("", "test", "rules", name)).contains("SUCCESS");
			}
		}
	}

	@Test
	void everyAlertHasACaseASectionOfTheRunbookAndARowInTheDocs() throws IOException {
		String rules = Files.readString(Promtool.FILES.resolve("alerts.yml"));
		List<String> alerts = Pattern.compile("- alert: (\\w+)")
			.matcher(rules)
			.results()
			.map((match) -> match.group(1))
			.toList();
		assertThat(alerts).isNotEmpty().allSatisfy((alert) -> {
			assertThat(rules).containsIgnoringCase("runbook_url: docs/how-to/runbook.md#" + alert + "\n");
			assertThat(Promtool.FILES.resolve("alerts.test.yml")).content().contains("alertname: " + alert + "\n");
			assertThat(Path.of("../docs/how-to/runbook.md")).content().contains("### " + alert + "\n");
			assertThat(Path.of("../docs/how-to/alerts.md")).content().contains("| `" + alert + "` |");
		});
	}

	@Test
	void theRunbookCoversEveryCause() {
		assertThat(Cause.values()).allSatisfy((cause) -> assertThat(Path.of("../docs/how-to/runbook.md")).content()
			.contains("### " + cause.label() + "\n"));
	}

}
