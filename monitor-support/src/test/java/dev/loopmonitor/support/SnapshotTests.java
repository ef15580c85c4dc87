package dev.loopmonitor.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.support.Snapshot.Problem;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class SnapshotTests {

	private final Snapshot snapshot = new Snapshot(10_000);

	@Test
	void laterChangesDoNotShow() {
		StringBuilder text = new StringBuilder("a");
		AtomicLong count = new AtomicLong(1);
		int[] array = { 1 };
		List<Object> list = new ArrayList<>(Arrays.asList(text, count, array, Optional.of(2.5), null));
		Object copy = this.snapshot.copy(Map.of("k", list));
		text.append("b");
		count.set(2);
		array[0] = 2;
		list.clear();
		assertThat(copy).isEqualTo(Map.of("k", Arrays.asList("a", 1L, List.of(1), 2.5, null)));
		assertThat(this.snapshot.problem()).isNull();
	}

	@Test
	void keysBecomeDistinctTextInFirstOrder() {
		Map<Object, Object> map = new LinkedHashMap<>();
		map.put(1, "a");
		map.put(null, "b");
		map.put("1", "c");
		assertThat(this.snapshot.copyMap(map)).containsExactly(Map.entry("1", "c"), Map.entry("null", "b"));
	}

	@Test
	void aSharedValueIsNotACycle() {
		List<Integer> shared = List.of(1);
		assertThat(this.snapshot.copy(List.of(shared, shared))).isEqualTo(List.of(shared, shared));
		assertThat(this.snapshot.problem()).isNull();
	}

	@Test
	void marksCycles() {
		List<Object> list = new ArrayList<>();
		list.add(Map.of("k", list));
		assertThat(this.snapshot.copy(list)).isEqualTo(List.of(Map.of("k", "[cyclic]")));
		assertThat(this.snapshot.copy(List.of(list))).isEqualTo(List.of(List.of(Map.of("k", "[cyclic]"))));
		assertThat(this.snapshot.problem()).isEqualTo(Problem.CYCLIC);
	}

	@Test
	void marksDepthJustPastTheLimit() {
		Object value = 1;
		for (int i = 0; i < Snapshot.MAX_DEPTH; i++) {
			value = List.of(value);
		}
		assertThat(this.snapshot.copy(value)).isEqualTo(value);
		assertThat(this.snapshot.copy(List.of(value)).toString()).contains("[too deep]");
		assertThat(this.snapshot.problem()).isEqualTo(Problem.TOO_DEEP);
	}

	@Test
	void stopsAtTheBudget() {
		Object value = Collections.nCopies(Integer.MAX_VALUE, Collections.nCopies(Integer.MAX_VALUE, 1));
		this.snapshot.copy(value);
		assertThat(this.snapshot.problem()).isEqualTo(Problem.TOO_LARGE);
		assertThat(this.snapshot.bytes()).isBetween(10_000L, 10_100L);
		assertThat(new Snapshot(100).copy("x".repeat(100))).isEqualTo("[too large]");
	}

	@Test
	void marksValuesThatThrow() {
		Object broken = new Object() {
			@Override
			public String toString() {
				throw new AssertionError();
			}
		};
		assertThat(this.snapshot.copy(List.of(broken, 1))).isEqualTo(List.of("[unreadable]", 1));
		assertThat(this.snapshot.problem()).isEqualTo(Problem.UNREADABLE);
	}

}
