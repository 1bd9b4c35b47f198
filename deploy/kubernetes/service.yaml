apiVersion: v1
kind: Service
metadata:
  name: huffd
  labels:
    app.kubernetes.io/name: huffd
spec:
  selector:
    app.kubernetes.io/name: huffd
  ports:
    - name: http
      port: 8080
      targetPort: http
