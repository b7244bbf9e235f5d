# One exporter on each node. Its namespace must allow the "privileged" Pod Security level,
# because of hostPID. Push the image of the Dockerfile to your registry, and name it below.
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: jpages
  labels:
    app.kubernetes.io/name: jpages
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: jpages
  template:
    metadata:
      labels:
        app.kubernetes.io/name: jpages
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      hostPID: true
      automountServiceAccountToken: false
      nodeSelector:
        kubernetes.io/os: linux
      tolerations:
        - operator: Exists
          effect: NoSchedule
      containers:
        - name: jpages
          image: jpages:0.1.0
          args: ["serve", "--listen", ":9464"]
          ports:
            - name: metrics
              containerPort: 9464
          securityContext:
            # Kubernetes gives added capabilities to uid 0 alone.
            runAsUser: 0
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: ["ALL"]
              # Before Linux 6.7, SYS_ADMIN in addition gives exact figures in place of bounds.
              add: ["SYS_PTRACE", "DAC_READ_SEARCH"]
            seccompProfile:
              type: RuntimeDefault
            # The default profile hides the memory of processes that run under another one.
            # Before Kubernetes 1.30 this is an annotation.
            appArmorProfile:
              type: Unconfined
          resources:
            requests:
              cpu: 20m
              memory: 128Mi
            limits:
              memory: 320Mi
          livenessProbe:
            httpGet:
              path: /-/healthy
              port: metrics
            initialDelaySeconds: 10
            timeoutSeconds: 5
          volumeMounts:
            # For the native library that makes the PAGEMAP_SCAN call.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 16Mi
