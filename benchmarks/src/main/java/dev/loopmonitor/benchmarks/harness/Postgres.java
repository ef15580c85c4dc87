package dev.loopmonitor.benchmarks.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

import org.springframework.util.FileSystemUtils;

/** A PostgreSQL cluster in a temporary folder, on a free loopback port. */
public final class Postgres implements AutoCloseable {

	/** The name of the database, and of its user, who needs no password. */
	public static final String NAME = "postgres";

	/** Debian keeps the server's programs here, in a folder for each version. */
	private static final Path VERSIONS = Path.of("/usr/lib/postgresql");

	/** The server refuses to run as root. */
	private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

	private static final Duration PATIENCE = Duration.ofMinutes(1);

	private final Path programs = programs();

	private final int port = freePort();

	private final Path folder = Files.createTempDirectory("postgres");

	private final Process server;

	public Postgres() throws IOException, InterruptedException {
		if (ROOT) {
			Files.setOwner(this.folder,
					this.folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(NAME));
		}
		String data = this.folder.resolve("data").toString();
		Linux.run(command("initdb", "--no-sync", "--no-locale", "--auth=trust", "--username=" + NAME, data));
		Path log = this.folder.resolve("server.log");
		this.server = new ProcessBuilder(command("postgres", "-D", data, "-h", "127.0.0.1", "-p",
				Integer.toString(this.port), "--unix_socket_directories=", "--max_connections=200"))
			.redirectErrorStream(true)
			.redirectOutput(log.toFile())
			.start();
		long deadline = System.nanoTime() + PATIENCE.toNanos();
		while (!Files.readString(log).contains("ready to accept connections")) {
			if (!this.server.isAlive() || System.nanoTime() - deadline > 0) {
				String output = Files.readString(log);
				close();
				throw new IOException("PostgreSQL did not start. It wrote:\n" + output);
			}
			Thread.sleep(50);
		}
	}

	private static Path programs() throws IOException {
		if (!Files.isDirectory(VERSIONS)) {
			throw new IOException(VERSIONS + " is missing. Install Debian's package postgresql.");
		}
		try (Stream<Path> versions = Files.list(VERSIONS)) {
			return versions.map((version) -> version.resolve("bin"))
				.filter((bin) -> Files.exists(bin.resolve("initdb")))
				.max(Comparator.naturalOrder())
				.orElseThrow(() -> new IOException("There is no initdb. Install Debian's package postgresql."));
		}
	}

	private static int freePort() throws IOException {
		try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			return socket.getLocalPort();
		}
	}

	private String[] command(String program, String... arguments) {
		// The log is read in English, and the user may not enter our working directory.
		List<String> command = new ArrayList<>(List.of("env", "--chdir=" + this.folder, "LC_ALL=C"));
		if (ROOT) {
			command.addAll(List.of("setpriv", "--reuid=" + NAME, "--regid=" + NAME, "--init-groups"));
		}
		command.add(this.programs.resolve(program).toString());
		command.addAll(List.of(arguments));
		return command.toArray(String[]::new);
	}

	public int port() {
		return this.port;
	}

	/** Waits until every client has gone, ends the server, and deletes its folder. */
	@Override
	public void close() throws IOException {
		this.server.destroy();
		this.server.onExit().join();
		FileSystemUtils.deleteRecursively(this.folder);
	}

}
