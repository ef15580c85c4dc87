package dev.loopmonitor.support;

import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class NearestKeyTests {

	private static final List<String> KNOWN = List.of("level", "stdout_level", "stderr_level", "newline?",
			"stall.threshold");

	@ParameterizedTest
	@CsvSource({ "Level, level", "levle, level", "stdout-level, stdout_level", "stdoutLevel, stdout_level",
			"sterr_levl, stderr_level", "newline, newline?", "stall.treshold, stall.threshold", "owner,", "label,",
			"'',", "stall.colour," })
	void findsOnlyANearMiss(String typed, String meant) {
		assertThat(NearestKey.find(typed, KNOWN)).isEqualTo(meant);
	}

	@Test
	void theNearestKeyMayBeFar() {
		assertThat(NearestKey.nearest("threshold", KNOWN)).isEqualTo("stall.threshold");
		assertThat(NearestKey.nearest("threshold", List.of())).isNull();
	}

}
