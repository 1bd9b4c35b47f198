# The pods of ../kubernetes, with archives in one volume. They need the Secret huffd-tokens:
#   kubectl create secret generic huffd-tokens --from-file=tokens
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../kubernetes
  - volume-claim.yaml
patches:
  - path: deployment.yaml
