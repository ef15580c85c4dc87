package dev.loopmonitor.benchmarks.harness;

import java.util.stream.DoubleStream;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

class ReadingsTests {

	private static Readings of(double... values) {
		Readings readings = new Readings();
		DoubleStream.of(values).forEach(readings::add);
		return readings;
	}

	@Test
	void sameNoisyReadingsInAnotherOrderAreNoChange() {
		Readings.Change change = of(1, 3, 1, 3, 1, 3).against(of(3, 1, 3, 1, 3, 1));
		assertThat(change.percent()).isCloseTo(0, within(1e-9));
		assertThat(change.margin()).isGreaterThan(50);
	}

	@Test
	void steadyChangeOutweighsADisturbedRound() {
		assertThat(of(11, 22, 33, 44, 55, 600).against(of(10, 20, 30, 40, 50, 60)).percent()).isCloseTo(10,
				within(1e-9));
	}

}
