package dev.loopmonitor.hastur;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class EncoderTests {

	private static final List<String> TEXTS = List.of("", "a", "b", "c/d", "pid", "tid", "app", "\"\n\\", "caf\u00e9",
			"\ud83d\ude00", "half \ud83d");

	private static final List<Object> VALUES = List.of("x", "half \ud83d", 7, 0.5, true, List.of(1, Map.of("k", "v")));

	private static final Identity SHOP = new Identity("shop", "", Map.of());

	private final Encoder encoder = new Encoder();

	private final Random random = new Random(1);

	@Test
	void aPlainNumberHasTheSameBytesWithAndWithoutMaps() {
		int plain = 0;
		for (int i = 0; i < 2000; i++) {
			Message message = randomNumber();
			if (message.isPlainNumber()) {
				plain++;
				Map<String, Object> fields = message.fields(i);
				fields.put("client_pkt", 3L);
				assertThat(text(this.encoder.encodeNumber(message, i, 3))).isEqualTo(text(this.encoder.encode(fields)));
			}
		}
		assertThat(plain).isBetween(500, 1500);
	}

	@Test
	void aFailureLeavesNothingInTheNextDatagram() {
		Message notFinite = new Message(Kind.GAUGE, "n", Double.doubleToLongBits(Double.NaN), Body.DOUBLE, true, 0,
				Labels.NONE, SHOP);
		assertThatExceptionOfType(UnsendableException.class)
			.isThrownBy(() -> this.encoder.encodeNumber(notFinite, 0, 1));
		assertThat(text(this.encoder.encode(Map.of("a", 1)))).isEqualTo("{\"a\":1}");
		assertThatExceptionOfType(UnsendableException.class)
			.isThrownBy(() -> this.encoder.encode(Map.of("a", "b".repeat(70_000))));
		assertThat(text(this.encoder.encode(Map.of("a", 2)))).isEqualTo("{\"a\":2}");
	}

	private Message randomNumber() {
		Identity identity = SHOP.withApp(pick(TEXTS)).withPrefix(this.random.nextBoolean() ? pick(TEXTS) : "");
		if (this.random.nextBoolean()) {
			identity = identity.plusDefaults(Map.of(pick(TEXTS), pick(VALUES)));
		}
		Labels labels = Labels.NONE;
		for (int i = this.random.nextInt(4); i > 0; i--) {
			labels = (this.random.nextInt(8) > 0) ? labels.and(pick(TEXTS), pick(VALUES))
					: labels.and(Map.of(pick(TEXTS), pick(VALUES)));
		}
		boolean whole = this.random.nextBoolean();
		return new Message(pick(List.of(Kind.COUNTER, Kind.GAUGE)), pick(TEXTS),
				whole ? this.random.nextLong() : Double.doubleToLongBits(this.random.nextGaussian() * 1e7),
				whole ? Body.LONG : Body.DOUBLE, true, 0, labels, identity);
	}

	private <T> T pick(List<T> choices) {
		return choices.get(this.random.nextInt(choices.size()));
	}

	private static String text(ByteBuffer datagram) {
		return StandardCharsets.ISO_8859_1.decode(datagram).toString();
	}

}
