package unchanged;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import javax.net.ssl.TrustManagerFactory;

import io.netty.channel.ChannelOption;
import reactor.netty.http.Http11SslContextSpec;
import reactor.netty.http.Http2SslContextSpec;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.resources.LoopResources;
import reactor.netty.tcp.SslProvider.GenericSslContextSpec;
import unchanged.Observations.Aspect;

import static org.awaitility.Awaitility.await;
import static unchanged.ApplicationProcess.PATIENCE;

/** Takes one JVM's contexts from their start, through all traffic, to their end. */
final class Session implements AutoCloseable {

	final Observations seen = new Observations();

	private final LoopResources loops = LoopResources.create("visitor", 1, true);

	private final ConnectionProvider pool = ConnectionProvider.create("visitor");

	private final ApplicationProcess application;

	private final Duration cancelPatience;

	Session(ApplicationProcess application, Duration cancelPatience) {
		this.application = application;
		this.cancelPatience = cancelPatience;
	}

	void plain(boolean withHttp2, String... arguments) throws Exception {
		int port = start("plain", arguments);
		HttpClient client = client().baseUrl("http://127.0.0.1:" + port);
		List<HttpTraffic> traffic = new ArrayList<>(List.of(traffic(client, client, HttpProtocol.HTTP11, "HTTP/1.1")));
		if (withHttp2) {
			traffic.add(traffic(client, client, HttpProtocol.H2C, "HTTP/2"));
		}
		this.seen.add(Aspect.REPLIES, "pipelined", pipelined(port));
		run("plain", port, traffic);
	}

	/**
	 * Sends three requests without waiting for a reply, and returns all that comes back.
	 */
	private static String pipelined(int port) throws IOException {
		try (Socket socket = connect(port)) {
			socket.setSoTimeout((int) PATIENCE.toMillis());
			String request = "GET %s HTTP/1.1\r\nHost: shop\r\nConnection: %s\r\n\r\n";
			socket.getOutputStream()
				.write((request.formatted("/item/1", "keep-alive") + request.formatted("/functional", "keep-alive")
						+ request.formatted("/item/3", "close"))
					.getBytes(StandardCharsets.UTF_8));
			return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
				.replaceAll("(?im)^date: .*", "");
		}
	}

	private static Socket connect(int port) throws IOException {
		return new Socket(InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 }), port);
	}

	void tls(KeyFile keys) throws Exception {
		int port = start("TLS", "--server.ssl.key-store=" + keys.path(),
				"--server.ssl.key-store-password=" + KeyFile.PASSWORD);
		TrustManagerFactory trust = keys.trust();
		HttpClient client = client().baseUrl("https://127.0.0.1:" + port);
		GenericSslContextSpec<?> http1 = Http11SslContextSpec.forClient().configure((ssl) -> ssl.trustManager(trust));
		GenericSslContextSpec<?> http2 = Http2SslContextSpec.forClient().configure((ssl) -> ssl.trustManager(trust));
		HttpClient aside = client.secure((ssl) -> ssl.sslContext(http1));
		run("TLS", port, List.of(traffic(aside, aside, HttpProtocol.HTTP11, "TLS HTTP/1.1"),
				traffic(client.secure((ssl) -> ssl.sslContext(http2)), aside, HttpProtocol.H2, "TLS HTTP/2")));
	}

	private int start(String context, String... arguments) throws IOException {
		this.application.tell(arguments);
		int port = Integer.parseInt(this.application.nextAnswer());
		this.seen.add(Aspect.THREADS, context + " loops before the first request", this.application.nextAnswer());
		return port;
	}

	private HttpClient client() {
		return HttpClient.create(this.pool)
			.runOn(this.loops)
			.disableRetry(true)
			.option(ChannelOption.SO_RCVBUF, Notes.SOCKET_BUFFER_BYTES)
			.option(ChannelOption.SO_SNDBUF, Notes.SOCKET_BUFFER_BYTES);
	}

	private HttpTraffic traffic(HttpClient client, HttpClient aside, HttpProtocol protocol, String name) {
		return new HttpTraffic(client, aside, protocol, name, this.seen, this.cancelPatience);
	}

	private void run(String context, int port, List<HttpTraffic> traffic) throws Exception {
		for (HttpTraffic each : traffic) {
			each.run();
		}
		new SocketTraffic(traffic.get(0)).run();
		this.seen.endpoint.add(traffic.get(0).client.get()
			.uri("/actuator/loopmonitor")
			.responseSingle((response, body) -> body.asString())
			.block(PATIENCE));
		List<Runnable> underWay = traffic.stream().map(HttpTraffic::holdOverShutdown).toList();
		this.application.tell("close");
		await().atMost(PATIENCE).pollInSameThread().until(() -> refuses(port));
		// A shutdown that breaks requests off needs a moment to do so.
		Thread.sleep(200);
		this.application.tell("finish");
		underWay.forEach(Runnable::run);
		this.seen.add(Aspect.SHUTDOWN, context + " events", this.application.nextAnswer());
		this.seen.add(Aspect.SHUTDOWN, context + " threads left", this.application.nextAnswer());
	}

	private static boolean refuses(int port) throws IOException {
		try {
			connect(port).close();
			return false;
		}
		catch (ConnectException ex) {
			return true;
		}
	}

	@Override
	public void close() {
		this.pool.disposeLater().then(this.loops.disposeLater(Duration.ZERO, PATIENCE)).block(PATIENCE);
	}

}
