package dev.loopmonitor.test;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import reactor.netty.http.HttpResources;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs a class of guarded tests in a JVM of its own, and returns what that printed. */
final class FreshJvm {

	/** Makes the JVM use Reactor Netty's global loops before the first test. */
	static final String GLOBAL_LOOPS_USED = "-DglobalLoopsUsed=true";

	private FreshJvm() {
	}

	static String run(Class<?> cases, String... options) throws Exception {
		return runWithout("(?!)", cases, options);
	}

	/** Leaves out the jars whose names start with a match of the pattern. */
	static String runWithout(String jars, Class<?> cases, String... options) throws Exception {
		Pattern hidden = Pattern.compile(jars);
		String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
			.filter((entry) -> !hidden.matcher(new File(entry).getName()).lookingAt())
			.collect(Collectors.joining(File.pathSeparator));
		List<String> command = new ArrayList<>();
		command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
		command.addAll(List.of(options));
		command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", classPath, Main.class.getName(), cases.getName()));
		Path output = Files.createTempFile("fresh-jvm", ".txt");
		Process process = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile()).start();
		try {
			assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
			return Files.readString(output);
		}
		finally {
			process.destroyForcibly();
			Files.delete(output);
		}
	}

	static final class Main {

		public static void main(String[] args) throws ClassNotFoundException {
			if (Boolean.getBoolean("globalLoopsUsed")) {
				HttpResources.get();
			}
			Outcomes outcomes = Outcomes.of(Class.forName(args[0]));
			outcomes.failures().forEach((ex) -> System.out.println("FAILED " + ex.getMessage()));
			System.out.println(outcomes.failures().size() + " of " + outcomes.count() + " tests failed");
		}

	}

}
