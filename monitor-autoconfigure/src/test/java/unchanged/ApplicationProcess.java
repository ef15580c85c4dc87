package unchanged;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipFile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * The application in a JVM of its own, since loops, schedulers and their hooks are
 * global. A stock one has none of the monitor's modules on its class path.
 */
final class ApplicationProcess implements AutoCloseable {

	static final Duration PATIENCE = Duration.ofMinutes(2);

	private final Path log;

	private final Process process;

	private int answers;

	ApplicationProcess(String name, boolean monitored, KeyFile keys) throws IOException, URISyntaxException {
		Path tests = Path.of(Application.class.getProtectionDomain().getCodeSource().getLocation().toURI());
		List<String> classPath = new ArrayList<>(
				List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)));
		classPath
			.removeIf((entry) -> entry.isEmpty() || (!monitored && !tests.equals(Path.of(entry)) && isOurs(entry)));
		this.log = tests.resolveSibling("unchanged-" + name + ".log");
		this.process = new ProcessBuilder(KeyFile.tool("java"), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
				"-Xms256m", "-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote",
				"-Djavax.net.ssl.trustStore=" + keys.path(), "-Djavax.net.ssl.trustStorePassword=" + KeyFile.PASSWORD,
				"-cp", String.join(File.pathSeparator, classPath), Application.class.getName())
			.redirectErrorStream(true)
			.redirectOutput(this.log.toFile())
			.start();
	}

	private static boolean isOurs(String entry) {
		if (!entry.endsWith(".jar")) {
			return Files.exists(Path.of(entry, "dev", "loopmonitor"));
		}
		try (ZipFile jar = new ZipFile(entry)) {
			return jar.getEntry("dev/loopmonitor/") != null;
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	void tell(String... words) throws IOException {
		this.process.getOutputStream().write((String.join("\t", words) + "\n").getBytes(StandardCharsets.UTF_8));
		this.process.getOutputStream().flush();
	}

	String nextAnswer() throws IOException {
		await().pollInSameThread()
			.pollDelay(Duration.ZERO)
			.pollInterval(Duration.ofMillis(50))
			.atMost(PATIENCE)
			.until(() -> answers().size() > this.answers || !this.process.isAlive());
		assertThat(answers()).as("the answers in %s", this.log).hasSizeGreaterThan(this.answers);
		return answers().get(this.answers++).substring(Application.ANSWER.length());
	}

	private List<String> answers() throws IOException {
		String output = Files.readString(this.log, StandardCharsets.ISO_8859_1);
		return output.substring(0, output.lastIndexOf('\n') + 1)
			.lines()
			.filter((line) -> line.startsWith(Application.ANSWER))
			.toList();
	}

	/** Lets the main method return. Any thread that is no daemon keeps the JVM alive. */
	String exit() throws IOException, InterruptedException {
		this.process.getOutputStream().close();
		return this.process.waitFor(30, TimeUnit.SECONDS) ? "status " + this.process.exitValue() : "still running";
	}

	@Override
	public void close() {
		this.process.destroyForcibly().onExit().join();
	}

}
