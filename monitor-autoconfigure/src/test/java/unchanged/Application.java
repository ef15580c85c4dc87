package unchanged;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;

/**
 * An application that knows nothing of the monitor. For each line of arguments on its
 * input it runs a context. The next line starts to close it, and the one after that lets
 * the requests under way finish.
 */
@EnableAutoConfiguration
@Import({ Notes.class, Routes.class, Sockets.class, Surroundings.class, Clients.class, Harm.class })
@SuppressWarnings("PrivateConstructorForUtilityClass")
public class Application {

	static final String ANSWER = "@answer ";

	public static void main(String[] args) throws Exception {
		BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
		for (String line = input.readLine(); line != null; line = input.readLine()) {
			List<String> events = new CopyOnWriteArrayList<>();
			ConfigurableApplicationContext context = new SpringApplicationBuilder(Application.class)
				.properties("server.address=127.0.0.1", "server.port=0", "server.http2.enabled=true",
						"server.compression.enabled=true", "server.shutdown=graceful", "spring.main.banner-mode=off",
						"spring.reactor.netty.shutdown-quiet-period=0s",
						"management.endpoints.web.exposure.include=loopmonitor")
				.listeners(
						(ApplicationListener<ApplicationEvent>) (event) -> events.add(event.getClass().getSimpleName()))
				.run(line.split("\t", -1));
			Notes notes = context.getBean(Notes.class);
			answer(context.getEnvironment().getProperty("local.server.port"));
			answer(Surroundings.loopThreads());
			input.readLine();
			CompletableFuture<Void> closed = CompletableFuture.runAsync(context::close,
					(task) -> new Thread(task).start());
			input.readLine();
			notes.put("shutdown", "finished");
			closed.join();
			answer(events);
			answer(Surroundings.threadsLeft());
		}
	}

	private static void answer(Object answer) {
		System.out.println(ANSWER + answer);
	}

}
