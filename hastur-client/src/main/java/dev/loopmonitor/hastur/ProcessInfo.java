package dev.loopmonitor.hastur;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reports on the running process. Reading the facts blocks.
 */
final class ProcessInfo {

	static final Path STAT = Path.of("/proc/self/stat");

	private static final List<String> CPU_FIELDS = List.of("utime", "stime", "cutime", "cstime");

	/** Where those fields begin, counted from the one after the command's name. */
	private static final int FIRST_CPU_FIELD = 11;

	/** Linux's USER_HZ, which does not follow the kernel's own tick rate. */
	private static final double TICKS_PER_SECOND = 100;

	private static final Pattern JAR = Pattern.compile("([^/!]+\\.jar)!/META-INF/MANIFEST\\.MF$");

	private static final int MAX_LIBRARIES = 1000;

	private ProcessInfo() {
	}

	/** Reads a resource, because a manifest is lost when jars are merged. */
	static String clientVersion() {
		try (InputStream in = ProcessInfo.class.getResourceAsStream("version.txt")) {
			return (in != null) ? new String(in.readAllBytes(), StandardCharsets.UTF_8).strip() : "unknown";
		}
		catch (IOException ex) {
			return "unknown";
		}
	}

	static void sendCpuTimes(HasturScope scope, Path stat) {
		String line;
		try {
			line = Files.readString(stat, StandardCharsets.ISO_8859_1);
		}
		catch (IOException ex) {
			// Other systems tell the JDK only the sum, so the parts stay unreported.
			ProcessHandle.current()
				.info()
				.totalCpuDuration()
				.ifPresent((total) -> scope.gauge("hastur.process.cputime", total.toMillis() / 1e3));
			return;
		}
		String[] fields = line.substring(line.lastIndexOf(')') + 2).split(" ", -1);
		for (int i = 0; i < CPU_FIELDS.size(); i++) {
			scope.gauge("hastur.process." + CPU_FIELDS.get(i),
					Long.parseLong(fields[FIRST_CPU_FIELD + i]) / TICKS_PER_SECOND);
		}
	}

	static void sendLibraries(HasturScope scope) {
		Set<String> jars = jars();
		scope.infoProcess("libraries",
				Map.of("count", jars.size(), "jars", jars.stream().limit(MAX_LIBRARIES).toList()));
		scope.infoProcess("modules", Map.of("java", Runtime.version().toString(), "modules",
				ModuleLayer.boot().modules().stream().map(Module::getName).sorted().toList()));
	}

	/** Asks the class loader, since the class path does not show jars inside a jar. */
	private static Set<String> jars() {
		ClassLoader loader = Thread.currentThread().getContextClassLoader();
		Set<String> jars = new TreeSet<>();
		try {
			Collections
				.list(((loader != null) ? loader : ClassLoader.getSystemClassLoader())
					.getResources("META-INF/MANIFEST.MF"))
				.stream()
				.map((url) -> JAR.matcher(url.toString()))
				.filter(Matcher::find)
				.forEach((matcher) -> jars.add(matcher.group(1)));
		}
		catch (IOException ex) {
			throw new IllegalStateException("Could not list the libraries", ex);
		}
		return jars;
	}

}
