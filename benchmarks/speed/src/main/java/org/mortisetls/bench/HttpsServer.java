package org.mortisetls.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLEngine;

/** A Netty server with one thread on loopback, which wrk asks for a page over open connections. */
final class HttpsServer implements Work {
  /** With the headers, this still fits in one record. */
  private static final int PAGE = 16_000;

  private static final Pattern RATE = Pattern.compile("Requests/sec: *([0-9.]+)");

  /** tcnative cannot limit the suites of TLS 1.3, so the client has to. */
  private static final String CLIENT_SETTINGS =
      """
      openssl_conf = start
      [start]
      ssl_conf = ssl
      [ssl]
      system_default = narrow
      [narrow]
      Ciphersuites = TLS_AES_128_GCM_SHA256
      Groups = X25519
      """;

  private final ByteBuf page = Unpooled.directBuffer(PAGE).writeZero(PAGE);
  private final Set<String> suites = ConcurrentHashMap.newKeySet();
  private final Path clientSettings;
  private final int port;

  HttpsServer(Stack stack, Pki pki) throws IOException, GeneralSecurityException {
    clientSettings = Files.writeString(pki.folder().resolve("openssl.cnf"), CLIENT_SETTINGS);
    Library library = stack.library(Kind.FULL.group());
    library.select();
    Engines servers = library.servers(pki.server(Kind.FULL), null);
    Channel listener =
        new ServerBootstrap()
            .group(new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory()))
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    serve(channel, servers.create(""));
                  }
                })
            .bind("127.0.0.1", 0)
            .syncUninterruptibly()
            .channel();
    port = ((InetSocketAddress) listener.localAddress()).getPort();
  }

  @Override
  public Map<Metric, Double> turn(long millis) throws IOException, InterruptedException {
    long seconds = Math.max(1, millis / 1000);
    var command =
        new ProcessBuilder("wrk", "-t1", "-c16", "-d" + seconds, "https://127.0.0.1:" + port);
    command.environment().put("OPENSSL_CONF", clientSettings.toString());
    Process wrk = command.redirectErrorStream(true).start();
    if (!wrk.waitFor(seconds + 10, TimeUnit.SECONDS)) {
      wrk.destroyForcibly();
      throw new IOException("wrk did not end");
    }
    String report = new String(wrk.getInputStream().readAllBytes(), UTF_8);
    Matcher rate = RATE.matcher(report);
    if (!rate.find() || report.contains("Socket errors") || report.contains("Non-2xx")) {
      throw new IOException("wrk failed:\n" + report);
    }
    if (!suites.equals(Set.of(Engines.SUITE.toString()))) {
      throw new IllegalStateException("the connections used " + suites);
    }
    return Map.of(Metric.RATE, Double.parseDouble(rate.group(1)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // wrk reports an answer that does not arrive.
  private void serve(Channel channel, SSLEngine engine) {
    SslHandler tls = new SslHandler(engine);
    tls.handshakeFuture()
        .addListener(
            handshake -> {
              if (handshake.isSuccess()) {
                suites.add(engine.getSession().getCipherSuite());
              }
            });
    var answers =
        new SimpleChannelInboundHandler<HttpObject>() {
          @Override
          protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
            if (part instanceof LastHttpContent) {
              var response =
                  new DefaultFullHttpResponse(
                      HttpVersion.HTTP_1_1, HttpResponseStatus.OK, page.retainedDuplicate());
              HttpUtil.setContentLength(response, PAGE);
              context.writeAndFlush(response);
            }
          }
        };
    channel.pipeline().addLast(tls, new HttpServerCodec(), answers);
  }
}
