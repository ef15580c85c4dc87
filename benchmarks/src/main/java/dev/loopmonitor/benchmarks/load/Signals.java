package dev.loopmonitor.benchmarks.load;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/** Signals the run's own processes through one shell: a new one would take too long. */
final class Signals {

	private final Process shell = new ProcessBuilder("sh").redirectErrorStream(true).start();

	private final Writer commands = this.shell.outputWriter(StandardCharsets.UTF_8);

	private final BufferedReader answers = this.shell.inputReader(StandardCharsets.UTF_8);

	Signals() throws IOException {
	}

	void send(long pid, String signal) throws IOException {
		this.commands.write("kill -" + signal + " " + pid + " && echo sent\n");
		this.commands.flush();
		String answer = this.answers.readLine();
		if (!"sent".equals(answer)) {
			throw new IOException("Could not send " + signal + " to " + pid + ": " + answer);
		}
	}

}
