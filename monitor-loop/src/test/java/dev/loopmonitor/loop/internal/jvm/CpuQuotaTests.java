package dev.loopmonitor.loop.internal.jvm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class CpuQuotaTests {

	@TempDir
	Path root;

	@ParameterizedTest(name = "{0}")
	@CsvSource(delimiter = '|', textBlock = """
			v2, in a container   | 0::/                          | cpu.stat          | throttled_usec 7    | 7000
			v2, the pod's quota  | 0::/pod/app                   | pod/cpu.stat      | throttled_usec 7    | 7000
			v1, in a container   | 4:cpu,cpuacct:/docker/1f      | cpu/cpu.stat      | throttled_time 7    | 7
			v1, on a host        | 3:cpuset:/other;1:cpu:/app    | cpu/app/cpu.stat  | throttled_time 7    | 7
			another controller   | 3:cpuset:/app                 | cpu/app/cpu.stat  | throttled_time 7    | -1
			no CPU controller    | 0::/                          | cpu.stat          | usage_usec 7        | -1
			a garbled file       | 0::/                          | cpu.stat          | throttled_usec much | -1
			""")
	void readsTheThrottledTime(String name, String membership, String file, String line, long nanos)
			throws IOException {
		write("proc/self/cgroup", membership.replace(';', '\n') + "\n");
		write("sys/fs/cgroup/" + file, "nr_periods 9\nnr_throttled 2\n" + line + "\n");
		assertThat(new CpuQuota(this.root).throttledNanos()).isEqualTo(nanos);
	}

	private void write(String path, String text) throws IOException {
		Files.createDirectories(this.root.resolve(path).getParent());
		Files.writeString(this.root.resolve(path), text);
	}

}
