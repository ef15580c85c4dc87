package dev.loopmonitor.hastur;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Seeded random input gets a right answer or a clear refusal, and never a hang. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuzzTests {

	private final Random random = new Random(8125);

	@Test
	void everyValueArrivesUnchangedInOneDatagram() throws IOException {
		try (Agent agent = new Agent(); Hastur hastur = agent.client().build()) {
			for (int i = 0; i < 1000; i++) {
				String name = text();
				Object value = value(0);
				hastur.with("k", value).compound(name, value);
				JsonNode message = agent.next();
				JsonNode expected = Agent.JSON.readTree(Agent.JSON.writeValueAsString(value));
				assertThat(message.path("name").asString()).isEqualTo(name);
				assertThat(message.get("value")).isEqualTo(expected);
				assertThat(message.at("/labels/k")).isEqualTo(expected);
			}
		}
	}

	@Test
	void brokenSurrogatesStillGiveOneValidDatagram() throws IOException {
		try (Agent agent = new Agent(); Hastur hastur = agent.client().build()) {
			for (String text : List.of("\ud83c", "a\udf4e", "\ud83cz", "\udf4e\ud83c")) {
				hastur.with(text, 1).mark(text, text);
				assertThat(hastur.flush(Duration.ofSeconds(20))).isTrue();
				assertThat(agent.drain()).singleElement()
					.satisfies((message) -> assertThat(message.get("type").asString()).isEqualTo("mark"));
			}
		}
	}

	@Test
	void aNumberIsATimeInRangeOrIsRefused() {
		int accepted = 0;
		for (int i = 0; i < 20_000; i++) {
			Number number = switch (i % 3) {
				case 0 -> Long.valueOf(this.random.nextLong() >> this.random.nextInt(64));
				case 1 -> Double.valueOf(Double.longBitsToDouble(this.random.nextLong()));
				default -> BigDecimal.valueOf(this.random.nextLong(), this.random.nextInt() >> this.random.nextInt(32));
			};
			try {
				assertThat(Timestamps.micros(number)).isBetween(31_536_000_000_000L, 4_102_444_800_000_000L);
				accepted++;
			}
			catch (IllegalArgumentException ex) {
				assertThat(ex).hasMessageContaining("between 1971 and 2100");
			}
		}
		assertThat(accepted).isBetween(1000, 19_000);
	}

	@Test
	void aHostIsAcceptedOnlyIfItLooksLikeOne() {
		String alphabet = "a1.:[]%-/ \n";
		int accepted = 0;
		for (int i = 0; i < 20_000; i++) {
			StringBuilder host = new StringBuilder();
			for (int parts = this.random.nextInt(6); parts > 0; parts--) {
				host.append(String.valueOf(alphabet.charAt(this.random.nextInt(alphabet.length())))
					.repeat(1 + this.random.nextInt(this.random.nextBoolean() ? 2 : 120)));
			}
			try {
				Hastur.builder().host(host.toString());
				assertThat(host).isNotEmpty().doesNotContain("/", " ", "\n");
				accepted++;
			}
			catch (IllegalArgumentException ex) {
				assertThat(ex).hasMessageContaining("name or an address");
			}
		}
		assertThat(accepted).isPositive();
	}

	@Test
	void cpuTimesAreReadPastAnyCommandName(@TempDir Path directory) throws IOException {
		try (Agent agent = new Agent(); Hastur hastur = agent.client().build()) {
			for (int i = 0; i < 200; i++) {
				String command = text() + ") 1 (".repeat(this.random.nextInt(3)) + text();
				int[] ticks = this.random.ints(4, 0, Integer.MAX_VALUE).toArray();
				String line = "7 (" + command + ") S 1 7 7 0 -1 4 9 0 0 0 " + ticks[0] + " " + ticks[1] + " " + ticks[2]
						+ " " + ticks[3] + " 20 0\n";
				ProcessInfo.sendCpuTimes(hastur, Files.writeString(directory.resolve("stat"), line));
				for (int expected : ticks) {
					assertThat(agent.next().get("value").asDouble()).as(line).isEqualTo(expected / 100.0);
				}
			}
		}
	}

	private Object value(int depth) {
		return switch (this.random.nextInt((depth < 3) ? 7 : 5)) {
			case 0 -> null;
			case 1 -> this.random.nextBoolean();
			case 2 -> this.random.nextLong();
			case 3 -> this.random.nextGaussian() * Math.pow(10, this.random.nextInt(-300, 300));
			case 4 -> text();
			case 5 -> {
				List<Object> list = new ArrayList<>();
				for (int i = this.random.nextInt(5); i > 0; i--) {
					list.add(value(depth + 1));
				}
				yield list;
			}
			default -> {
				Map<String, Object> map = new LinkedHashMap<>();
				for (int i = this.random.nextInt(5); i > 0; i--) {
					map.put(text(), value(depth + 1));
				}
				yield map;
			}
		};
	}

	private String text() {
		int[] alphabet = "ab\"\\/\0\n\033\u007f\u0085é\u2028🍎{}".codePoints().toArray();
		StringBuilder text = new StringBuilder();
		for (int i = this.random.nextInt(8); i > 0; i--) {
			text.appendCodePoint(alphabet[this.random.nextInt(alphabet.length)]);
		}
		return text.toString();
	}

}
