apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: huffd
  labels:
    app.kubernetes.io/name: huffd
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: huffd
