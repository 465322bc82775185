# An image for conf/kubernetes.conf. Build it in a folder that holds zhat.jar and, in connectors/, your store's jars:
#   docker build --build-arg SPARK_IMAGE=apache/spark:VERSION -t example.com/spark-with-zhat -f conf/Dockerfile .
# The base must have the Spark of your spark-submit, on Java 17 or later.
ARG SPARK_IMAGE
FROM ${SPARK_IMAGE}

COPY connectors/ /opt/spark/jars/
COPY zhat.jar /opt/zhat/zhat.jar
