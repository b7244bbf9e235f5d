# The context is a directory that holds jpages.jar:
#   docker build -f deploy/Dockerfile -t jpages:0.1.0 attach-cli/target    in a checkout
#   docker build -f deploy/Dockerfile -t jpages:0.1.0 lib                  in the tar.gz
FROM eclipse-temurin:17-jre
COPY jpages.jar /opt/jpages.jar
EXPOSE 9464
ENTRYPOINT ["java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Xmn16m", "-Xmx192m", "-jar", "/opt/jpages.jar"]
CMD ["serve", "--listen", ":9464"]
