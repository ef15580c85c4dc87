package dev.loopmonitor.benchmarks.footprint;

import dev.loopmonitor.benchmarks.footprint.Rig.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

import static org.assertj.core.api.Assertions.assertThat;

/** Counts entries and series on real loops, at ten times the usual size. */
@EnabledOnOs(OS.LINUX)
class BoundsTests {

	private static final long SERIES_OF_A_LOOP = 6;

	/**
	 * The group's histograms, 40 culprits and hot spots, 50 routes, and the monitor's own
	 * health.
	 */
	private static final long OTHER_SERIES = 400;

	@Test
	void tablesAndSeriesStayWithinTheirBounds() throws Exception {
		Size size = new Size(260, 22, 60, 1);
		Rig rig = new Rig(size, new Culprits(size.culprits()), size.newHotspots());
		try {
			Contents contents = rig.contents();
			assertThat(contents.overTheirBounds()).isEmpty();
			assertThat(contents.table("Hot spots").entries()).isEqualTo(50);
			assertThat(contents.table("Culprits with series").entries()).isEqualTo(20);
			assertThat(contents.table("Hot spots with series").entries()).isEqualTo(20);
			assertThat(contents.table("Routes with series").entries()).isEqualTo(50);
			assertThat(contents.series() - size.loops() * SERIES_OF_A_LOOP).isBetween(0L, OTHER_SERIES);
		}
		finally {
			rig.close();
		}
	}

}
