package dev.loopmonitor.loop.netty;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import dev.loopmonitor.loop.ManualLoops;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.uring.IoUring;
import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.Http11SslContextSpec;
import reactor.netty.http.Http2SslContextSpec;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.tcp.SslProvider.GenericSslContextSpec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Real requests, over every transport that this kernel has. */
class TransportTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final ManualLoops loops = new ManualLoops();

	private final List<IoEventLoopGroup> groups = new ArrayList<>();

	static Stream<Arguments> cases() {
		return Stream.of(Transport.NIO, Transport.EPOLL, Transport.IO_URING, Transport.KQUEUE)
			.flatMap((transport) -> Stream.of("http", "h2c", "https", "h2", "websocket")
				.map((protocol) -> Arguments.of(transport, protocol)));
	}

	@AfterEach
	void close() {
		this.groups.forEach(ManualLoops::shutDown);
		this.loops.close();
	}

	@ParameterizedTest
	@MethodSource("cases")
	void serverAndClientCallbacksAreSpans(Transport transport, String protocol) throws Exception {
		assumeTrue(switch (transport) {
			case EPOLL -> Epoll.isAvailable();
			case IO_URING -> IoUring.isAvailable();
			case KQUEUE -> KQueue.isAvailable();
			default -> true;
		});
		HttpProtocol version = switch (protocol) {
			case "h2c" -> HttpProtocol.H2C;
			case "h2" -> HttpProtocol.H2;
			default -> HttpProtocol.HTTP11;
		};
		HttpServer server = HttpServer.create()
			.host("127.0.0.1")
			.protocol(version)
			.runOn(group("server", transport))
			.route((routes) -> routes.get("/", (in, out) -> out.sendString(Mono.just(spend("pong", 2))))
				.ws("/ws", (in, out) -> out.sendString(in.receive().asString().map((text) -> spend("pong", 2)))));
		HttpClient client = HttpClient.newConnection().protocol(version).runOn(group("client", transport));
		if (protocol.equals("https") || protocol.equals("h2")) {
			X509Bundle keys = new CertificateBuilder().subject("CN=test")
				.addSanIpAddress("127.0.0.1")
				.setIsCertificateAuthority(true)
				.buildSelfSigned();
			boolean h2 = protocol.equals("h2");
			GenericSslContextSpec<?> serverSpec = h2 ? Http2SslContextSpec.forServer(keys.toKeyManagerFactory())
					: Http11SslContextSpec.forServer(keys.toKeyManagerFactory());
			GenericSslContextSpec<?> clientSpec = (h2 ? Http2SslContextSpec.forClient()
					: Http11SslContextSpec.forClient())
				.configure((builder) -> builder.trustManager(keys.getCertificate()));
			server = server.secure((spec) -> spec.sslContext(serverSpec));
			client = client.secure((spec) -> spec.sslContext(clientSpec));
		}
		DisposableServer bound = server.bindNow(PATIENCE);
		client = client.host("127.0.0.1").port(bound.port());
		Flux<String> replies = protocol.equals("websocket")
				? client.websocket()
					.uri("/ws")
					.handle((in, out) -> out.sendString(Mono.just("ping")).then().thenMany(in.receive().asString()))
				: client.get().uri("/").responseContent().asString();
		assertThat(replies.take(1).map((text) -> spend(text, 20)).blockLast(PATIENCE)).isEqualTo("pong");
		assertThat(this.loops.monitor.settle(PATIENCE)).isTrue();
		assertThat(this.loops.monitor.snapshot().stalls())
			.extracting((stall) -> stall.group() + " accepts: " + stall.acceptsConnections())
			.containsOnly("server accepts: true", "client accepts: false");
		bound.disposeNow();

		// The loops share the test's clock, so one may also be in a span of the other's.
		await().atMost(PATIENCE).untilAsserted(() -> {
			List<GroupSnapshot> groups = this.loops.monitor.snapshot().groups();
			assertThat(groups).extracting(GroupSnapshot::transport).containsOnly(transport.label());
			assertThat(groups.get(0).loops().get(0).busy()).isGreaterThanOrEqualTo(Duration.ofSeconds(2));
			assertThat(groups.get(1).histogram().get(5).count()).isOne();
		});
	}

	private String spend(String text, long seconds) {
		this.loops.time.spend(Duration.ofSeconds(seconds));
		return text;
	}

	private IoEventLoopGroup group(String name, Transport transport) {
		IoEventLoopGroup group = MonitoredLoops.group(this.loops.monitor, name, 1, transport.newFactory());
		this.groups.add(group);
		return group;
	}

}
