apiVersion: apps/v1
kind: Deployment
metadata:
  name: huffd
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: huffd
  template:
    spec:
      securityContext:
        # Otherwise each new pod waits while the kubelet visits every file.
        fsGroupChangePolicy: OnRootMismatch
      containers:
        - name: huffd
          env:
            - name: HUFFD_ARCHIVE_DIR
              value: /var/lib/huffd/archives
            - name: HUFFD_TOKEN_FILE
              value: /etc/huffd/secrets/tokens
          # Sealing and searches need 192 MiB more for each CPU.
          resources:
            requests:
              memory: 1664Mi
            limits:
              memory: 1664Mi
          volumeMounts:
            - name: archives
              mountPath: /var/lib/huffd
            - name: tokens
              mountPath: /etc/huffd/secrets
              readOnly: true
      volumes:
        - name: archives
          persistentVolumeClaim:
            claimName: huffd-archives
        - name: tokens
          secret:
            secretName: huffd-tokens
