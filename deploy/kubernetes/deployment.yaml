apiVersion: apps/v1
kind: Deployment
metadata:
  name: huffd
  labels:
    app.kubernetes.io/name: huffd
spec:
  # The autoscaler owns the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: huffd
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: huffd
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      # Longer than the drain delay and the drain timeout together.
      terminationGracePeriodSeconds: 45
      # For a Service named huffd, Kubernetes would set HUFFD_PORT to a URL.
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: huffd
      containers:
        - name: huffd
          image: huffd:0.4.0
          ports:
            - name: http
              containerPort: 8080
          env:
            # Traffic keeps coming for some seconds after SIGTERM.
            - name: HUFFD_DRAIN_DELAY
              value: 10s
            - name: HUFFD_DRAIN_TIMEOUT
              value: 30s
            # These two keep huffd and its sockets within the memory limit below.
            - name: HUFFD_MAX_CONNECTIONS
              value: "1024"
            - name: HUFFD_SPOOL_MEMORY
              value: 256MiB
            # The only guard of the node's disk: the kubelet's scan does not see nameless files.
            - name: HUFFD_SPOOL_DISK
              value: 20GiB
            - name: HUFFD_DICTIONARY_DIR
              value: /etc/huffd/dictionaries
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 2
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests:
              cpu: "2"
              memory: 1280Mi
              ephemeral-storage: 25Gi
            # huffd sizes its pool by the CPUs of the limit.
            limits:
              cpu: "2"
              memory: 1280Mi
              ephemeral-storage: 25Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: spool
              mountPath: /var/spool/huffd
            - name: dictionaries
              mountPath: /etc/huffd/dictionaries
              readOnly: true
      volumes:
        # Larger than the disk budget, for a kubelet that does count such files, by project quotas.
        - name: spool
          emptyDir:
            sizeLimit: 24Gi
        # Each key NAME.dict is a dictionary. Without the ConfigMap there are none.
        - name: dictionaries
          configMap:
            name: huffd-dictionaries
            optional: true
