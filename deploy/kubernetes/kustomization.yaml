apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - autoscaler.yaml
  - deployment.yaml
  - disruption-budget.yaml
  - service.yaml
images:
  # Set newName to where you have pushed the image.
  - name: huffd
    newName: registry.example/huffd
