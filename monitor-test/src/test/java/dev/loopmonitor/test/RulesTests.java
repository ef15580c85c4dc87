package dev.loopmonitor.test;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class RulesTests {

	private static final String FRAME = "shop.Stock$Shelf.lambda$reserve$3(Stock.java:41)";

	@ParameterizedTest
	@ValueSource(strings = { "c0123456789", "shop.Stock$Shelf#reserve", "shop.Stock.Shelf.reserve", "Shelf#reserve",
			"shop.Stock.Shelf", "shop.Orders#place", "java.lang.Thread#sleep" })
	void allows(String entry) {
		assertThat(allowing(entry).covers(stall())).isTrue();
	}

	@ParameterizedTest
	@ValueSource(strings = { "c0123456780", "shop.Stock$Shelf#reserved", "helf#reserve", "shop", "shop.Orders#reserve",
			"shop.Orders#<init>" })
	void doesNotAllow(String entry) {
		assertThat(allowing(entry).covers(stall())).isFalse();
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "shop.*", "shop.", "Stock#", "#reserve", "Stock#reserve()", "Stock::reserve" })
	void refusesAnEntry(String entry) {
		assertThatIllegalArgumentException().isThrownBy(() -> allowing(entry)).withMessageContaining("'" + entry + "'");
	}

	@Test
	void readsAThreshold() {
		assertThat(Rules.parse("20ms")).hasMillis(20);
		assertThat(Rules.parse("2 s")).hasSeconds(2);
	}

	@ParameterizedTest
	@ValueSource(strings = { "50", "-5ms", "0.5s", "1ms", "999999999s", "soon", " " })
	void refusesAThreshold(String text) {
		assertThatIllegalArgumentException().isThrownBy(() -> new Rules(Rules.parse(text), AllowList.EMPTY, true))
			.withMessageContaining("Give");
	}

	private static AllowList allowing(String entry) {
		return AllowList.EMPTY.plus(List.of(entry));
	}

	private static Stall stall() {
		List<String> stack = List.of("java.lang.Thread.sleep(Native Method)", FRAME, "... 3 frames of library code",
				"shop.Orders.place(Orders.java:9)");
		return new Stall(1, "group", "loop", Instant.EPOCH, Duration.ofSeconds(1), false, Cause.WAITING, null,
				"c0123456789", FRAME, null, null, null, stack, 1);
	}

}
